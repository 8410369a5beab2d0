import { decompress as decompressFrames } from "fzstd";

const MAGIC = 0xfd2fb528;
const MAX_WINDOW_BYTES = 8 * 1024 * 1024;
const MAX_BLOCK_BYTES = 128 * 1024;

/** `undefined` unless the data is one sound frame that gives at most about `limit` bytes. */
export function decompress(data: Buffer, limit: number): Buffer | undefined {
  try {
    return fits(data, limit) ? Buffer.from(decompressFrames(data)) : undefined;
  } catch {
    return undefined;
  }
}

/** The library allocates whatever the headers ask for, so they are read first. */
function fits(data: Buffer, limit: number): boolean {
  if (data.readUInt32LE() !== MAGIC) return false;
  const flags = data.readUInt8(4);
  const hasWindow = (flags & 0x20) === 0;
  if (hasWindow && 2 ** (10 + (data.readUInt8(5) >> 3)) > MAX_WINDOW_BYTES) return false;
  const sizeAt = 5 + Number(hasWindow) + ((1 << (flags & 3)) >> 1);
  let at = sizeAt + (flags >> 6 ? 1 << (flags >> 6) : Number(!hasWindow));
  if (data.subarray(sizeAt, at).reduceRight((size, byte) => size * 256 + byte, 0) > limit) return false;

  let size = 0;
  for (let isLast = false; !isLast; ) {
    const header = data.readUIntLE(at, 3);
    const type = ["raw", "repeated", "compressed"][(header >> 1) & 3];
    isLast = (header & 1) === 1;
    size += type === "compressed" ? MAX_BLOCK_BYTES : header >> 3;
    at += 3 + (type === "repeated" ? 1 : header >> 3);
  }
  return size <= limit && at + (flags & 4) === data.length;
}
