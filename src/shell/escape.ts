import { encodeBytes } from "../env/bytes.ts";

/** A string in double quotes, in printable ASCII, for a language in which `\xNN` is one byte and nothing expands. */
export function quoteWithHexBytes(text: string): string {
  const spell = (byte: string) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `"${encodeBytes(text)
    .toString("latin1")
    .replace(/[^ -~]|["\\]/g, spell)}"`;
}
