import type { Diff } from "./diff.ts";
import type { Env, ReadonlyEnv } from "./env.ts";
import { decodeGzenv, encodeGzenv } from "./gzenv.ts";

/** One entry of `DIRENV_WATCHES`; `modtime` is in seconds. */
export interface DirenvWatch {
  path: string;
  modtime: number;
  exists: boolean;
}

export function encodeDiff({ before, after }: Diff): string {
  return encodeGzenv({ p: Object.fromEntries(before), n: Object.fromEntries(after) });
}

/** Throws when `text` is damaged, as do the other decoders. */
export function decodeDiff(text: string): Diff {
  const { p, n } = decodeGzenv(text) as { p?: unknown; n?: unknown };
  if (p === undefined && n === undefined) throw new Error("not a diff");
  return { before: toEnv(p ?? {}), after: toEnv(n ?? {}) };
}

export function encodeDump(env: ReadonlyEnv): string {
  return encodeGzenv(Object.fromEntries(env));
}

export function decodeDump(text: string): Env {
  return toEnv(decodeGzenv(text));
}

/** Well below the size at which Linux refuses to start programs; entries beyond it are left out. */
const MAX_WATCHES_LENGTH = 96 * 1024;

export function encodeWatches(watches: readonly DirenvWatch[]): string {
  const text = encodeGzenv(watches);
  if (text.length <= MAX_WATCHES_LENGTH) return text;
  return encodeWatches(watches.slice(0, Math.floor((watches.length * 0.9 * MAX_WATCHES_LENGTH) / text.length)));
}

export function decodeWatches(text: string): DirenvWatch[] {
  // Older direnv releases capitalise the keys.
  return (decodeGzenv(text) as Record<string, unknown>[]).map((entry) => ({
    path: String(entry.path ?? entry.Path),
    modtime: Number(entry.modtime ?? entry.Modtime),
    exists: Boolean(entry.exists ?? entry.Exists),
  }));
}

function toEnv(value: unknown): Env {
  const entries = Object.entries(value as object);
  if (Array.isArray(value) || entries.some(([, text]) => typeof text !== "string")) throw new Error("not variables");
  return new Map(entries);
}
