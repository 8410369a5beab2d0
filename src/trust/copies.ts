// The version of each file that was last approved, for `review` to compare with. A copy may hold secrets.
import { join } from "node:path";
import { decodeBytes, encodeBytes } from "../env/bytes.ts";
import type { Settings } from "../settings/settings.ts";
import { listDirectory, readBytes, writeAtomically } from "../system/files.ts";
import { sha256Hex } from "../system/hash.ts";

export interface Copy {
  /** Where the copy is kept. */
  location: string;
  path: string;
  bytes: Buffer;
}

const folderOf = (settings: Settings): string => join(settings.dataFolder, "approved");

/** The format is the path, a NUL, and the content. */
export function keepCopy(settings: Settings, path: string, bytes: Buffer): void {
  writeAtomically(join(folderOf(settings), sha256Hex(path)), Buffer.concat([encodeBytes(`${path}\0`), bytes]), 0o600);
}

export function copyOf(settings: Settings, path: string): Copy | undefined {
  return readCopy(join(folderOf(settings), sha256Hex(path)));
}

export function allCopies(settings: Settings): Copy[] {
  return listDirectory(folderOf(settings)).flatMap((name) => readCopy(join(folderOf(settings), name)) ?? []);
}

function readCopy(location: string): Copy | undefined {
  const stored = readBytes(location);
  const end = stored?.indexOf(0) ?? -1;
  if (!stored || end < 0) return undefined;
  return { location, path: decodeBytes(stored.subarray(0, end)), bytes: stored.subarray(end + 1) };
}
