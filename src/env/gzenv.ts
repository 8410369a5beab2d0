// direnv's encoding of DIRENV_DIFF, DIRENV_WATCHES and dumps: JSON, then zlib, then padded URL-safe base64.

const MAX_DECODED_BYTES = 64 * 1024 * 1024;
const MAX_STORED_BYTES = 4096;

// Loading zlib takes longer than the rest of a small load's encoding, so it waits until it is needed.
const zlib = (): typeof import("node:zlib") => require("node:zlib");

export function encodeGzenv(value: unknown): string {
  const json = Buffer.from(JSON.stringify(value));
  const packed = json.length <= MAX_STORED_BYTES ? store(json) : zlib().deflateSync(json);
  return packed.toString("base64").replaceAll("+", "-").replaceAll("/", "_");
}

/** Throws when `text` is damaged. */
export function decodeGzenv(text: string): unknown {
  const json = zlib().inflateSync(Buffer.from(text.trim(), "base64url"), { maxOutputLength: MAX_DECODED_BYTES });
  return JSON.parse(json.toString());
}

/** A zlib stream of one uncompressed block (RFC 1950, and RFC 1951 section 3.2.4). */
function store(data: Buffer): Buffer {
  const stream = Buffer.alloc(data.length + 11);
  stream.set([0x78, 0x01, 0x01]);
  stream.writeUInt16LE(data.length, 3);
  stream.writeUInt16LE(data.length ^ 0xffff, 5);
  stream.set(data, 7);
  let sum = 1;
  let sumOfSums = 0;
  for (let index = 0; index < data.length; index++) {
    sum += data[index] as number;
    sumOfSums += sum;
  }
  stream.writeUInt16BE(sumOfSums % 65521, data.length + 7);
  stream.writeUInt16BE(sum % 65521, data.length + 9);
  return stream;
}
