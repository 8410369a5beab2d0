// Environment values and paths are bytes, JavaScript strings are not. A byte that is no part of valid UTF-8 is held
// as the lone surrogate U+DC00 + byte, which real text never contains, so the round trip loses nothing.

const RAW_BYTE = /[\udc80-\udcff]/u;
const RAW_BYTES = /([\udc80-\udcff]+)/u;
const UTF8_SEQUENCE_OR_BYTE =
  /([\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2})|[\x80-\xff]/g;

export function decodeBytes(bytes: Buffer): string {
  const text = bytes.toString("utf8");
  if (!text.includes("\ufffd")) return text;
  return bytes
    .toString("latin1")
    .replace(UTF8_SEQUENCE_OR_BYTE, (match, sequence: string | undefined) =>
      sequence ? Buffer.from(sequence, "latin1").toString("utf8") : String.fromCharCode(0xdc00 + match.charCodeAt(0)),
    );
}

export function encodeBytes(text: string): Buffer {
  if (!hasRawBytes(text)) return Buffer.from(text, "utf8");
  // The low byte of each surrogate is the original byte, and that is what latin1 keeps.
  return Buffer.concat(text.split(RAW_BYTES).map((part, index) => Buffer.from(part, index % 2 ? "latin1" : "utf8")));
}

export function hasRawBytes(text: string): boolean {
  return RAW_BYTE.test(text);
}
