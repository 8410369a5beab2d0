import { basename, join } from "node:path";
import { decodeBytes } from "../env/bytes.ts";
import type { Settings } from "../settings/settings.ts";
import { isFile, listDirectory, readBytes } from "../system/files.ts";
import { approvalPath } from "./approvals.ts";

export interface Entry {
  /** The file in the store. */
  location: string;
  path: string;
  /** `outdated` approves a content that the file does not have now. */
  status: "allowed" | "outdated" | "denied" | "missing";
}

/** Every approval and denial, by path. */
export function listStore(settings: Settings): Entry[] {
  const entries = ["allow", "deny"].flatMap((kind) => {
    const folder = join(settings.direnvDataFolder, kind);
    const names = listDirectory(folder).filter((name) => /^[0-9a-f]{64}$/.test(name));
    return names.map((name) => entryAt(settings, join(folder, name), kind === "deny"));
  });
  return entries.sort((a, b) => (a.path < b.path ? -1 : Number(a.path > b.path)));
}

function entryAt(settings: Settings, location: string, isDenial: boolean): Entry {
  const path = decodeBytes(readBytes(location) ?? Buffer.alloc(0)).replace(/\n$/, "");
  if (!isFile(path)) return { location, path, status: "missing" };
  if (isDenial) return { location, path, status: "denied" };
  const isCurrent = basename(approvalPath(settings, path, readIfPossible(path))) === basename(location);
  return { location, path, status: isCurrent ? "allowed" : "outdated" };
}

function readIfPossible(path: string): Buffer {
  try {
    return readBytes(path) ?? Buffer.alloc(0);
  } catch {
    return Buffer.alloc(0);
  }
}
