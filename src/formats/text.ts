import { decodeBytes } from "../env/bytes.ts";

/** The text of a user's file, without a byte-order mark and with plain line ends. `file` names it in errors. */
export function decodeText(bytes: Buffer, _file: string): string {
  const text = bytes[0] === 0xff && bytes[1] === 0xfe ? bytes.toString("utf16le") : decodeBytes(bytes);
  return text.replace(/^\ufeff/, "").replaceAll("\r\n", "\n");
}
