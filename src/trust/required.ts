// `require_allowed`: files that must be approved, like the .envrc that names them, before the rest of it runs.
import { rmSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { decodeBytes } from "../env/bytes.ts";
import type { ReadonlyEnv } from "../env/env.ts";
import type { Settings } from "../settings/settings.ts";
import { EnvloomError } from "../system/errors.ts";
import { listDirectory, nativePath, readBytes, removeFile, statOf, writeAtomically } from "../system/files.ts";
import { sha256Hex } from "../system/hash.ts";

/** One folder for each .envrc: its path, the files that it waits for, and a record of each approved file. */
function folderOf(settings: Settings, envrcPath: string): string {
  return join(settings.dataFolder, "required", sha256Hex(`${envrcPath}\n`));
}

function recordOf(settings: Settings, envrcPath: string, path: string): string {
  return join(folderOf(settings, envrcPath), sha256Hex(`${path}\n`));
}

function stateOf(bytes: Buffer | undefined): string {
  return bytes ? sha256Hex(bytes) : "absent";
}

function save(settings: Settings, envrcPath: string, path: string, content: string): void {
  writeAtomically(join(folderOf(settings, envrcPath), "envrc"), envrcPath, 0o600);
  writeAtomically(path, content, 0o600);
}

/**
 * Those of `paths` that are not approved as they are now, relative to the .envrc. They are remembered for
 * `approveRequired`. A load passes a `read` that also watches.
 */
export function checkRequired(
  settings: Settings,
  envrcPath: string,
  paths: string[],
  read: (path: string) => Buffer | undefined = readBytes,
): string[] {
  const unapproved = paths
    .filter((path) => stateOf(read(path)) !== read(recordOf(settings, envrcPath, path))?.toString())
    .map((path) => relative(dirname(envrcPath), path));
  try {
    if (unapproved.length > 0)
      save(settings, envrcPath, join(folderOf(settings, envrcPath), "waiting"), unapproved.join("\0"));
  } catch {
    // In a read-only home, DIRENV_REQUIRED still names them.
  }
  return unapproved;
}

export function requiredProblem(names: string[], program = "envloom"): EnvloomError {
  return new EnvloomError(`${names.join(", ")} ${names.length === 1 ? "requires" : "require"} approval`, {
    remedy: `Run \`${program} allow\` to approve`,
  });
}

/** Approves the files that stopped the last load of this .envrc, as they are now, and returns their paths. */
export function approveRequired(settings: Settings, envrcPath: string, env: ReadonlyEnv): string[] {
  const waiting = join(folderOf(settings, envrcPath), "waiting");
  const remembered = readBytes(waiting);
  const isLoadedHere = (env.get("DIRENV_FILE") ?? envrcPath) === envrcPath;
  const announced = isLoadedHere ? env.get("DIRENV_REQUIRED")?.split(":") : undefined;
  const names = (remembered ? decodeBytes(remembered).split("\0") : (announced ?? [])).filter(Boolean);
  const paths = names.map((name) => resolve(dirname(envrcPath), name));
  for (const path of paths) save(settings, envrcPath, recordOf(settings, envrcPath, path), stateOf(readBytes(path)));
  if (remembered) removeFile(waiting);
  return paths;
}

/** For `deny`. */
export function forgetRequired(settings: Settings, envrcPath: string): void {
  rmSync(nativePath(folderOf(settings, envrcPath)), { recursive: true, force: true });
}

/** For `prune`: forgets the files of every .envrc that is gone. */
export function pruneRequired(settings: Settings): void {
  const store = join(settings.dataFolder, "required");
  for (const name of listDirectory(store)) {
    const owner = readBytes(join(store, name, "envrc"));
    if (owner && !statOf(decodeBytes(owner))) forgetRequired(settings, decodeBytes(owner));
  }
}
