// A lock between processes. It is a symlink, the one kind of file that is made together with its content.
import { lstatSync, readlinkSync, symlinkSync } from "node:fs";
import { hostname } from "node:os";
import { setTimeout as pause } from "node:timers/promises";
import { errorCode } from "../../system/errors.ts";
import { nativePath, removeFile } from "../../system/files.ts";

/** A holder on another machine cannot be asked whether it lives, and a process id may have been given out again. */
const MAX_HOLD_MS = 10 * 60 * 1000;
const POLL_MS = 50;

interface LockOptions {
  signal?: AbortSignal | undefined;
  /** Called at each try that finds the lock held. */
  onWait?: () => void;
  /** Clears up after a holder that died, given the time at which it took the lock. Only one process does so. */
  recover?: (takenAtMs: number) => void;
}

export async function withLock(path: string, options: LockOptions, work: () => void | Promise<void>): Promise<void> {
  while (!tryToTake(path)) {
    const holder = holderOf(path);
    if (holder && isDead(holder)) {
      // Several may find the same dead holder; none of them may remove the lock of the next one.
      await withLock(`${path}.recovery`, { signal: options.signal }, () => {
        if (holderOf(path)?.takenAtMs !== holder.takenAtMs) return;
        options.recover?.(holder.takenAtMs);
        removeFile(path);
      });
    } else {
      options.onWait?.();
      await pause(POLL_MS, undefined, { signal: options.signal });
    }
  }
  try {
    await work();
  } finally {
    removeFile(path);
  }
}

function tryToTake(path: string): boolean {
  try {
    symlinkSync(`${process.pid}@${hostname()}`, nativePath(path));
    return true;
  } catch (error) {
    if (errorCode(error) === "EEXIST") return false;
    throw error;
  }
}

function holderOf(path: string) {
  try {
    const takenAtMs = lstatSync(nativePath(path)).mtimeMs;
    const [pid, host] = readlinkSync(nativePath(path)).split("@");
    return { pid: Number(pid), host, takenAtMs };
  } catch (error) {
    if (errorCode(error) === "ENOENT") return undefined;
    throw error;
  }
}

function isDead({ pid, host, takenAtMs }: NonNullable<ReturnType<typeof holderOf>>): boolean {
  if (Date.now() - takenAtMs > MAX_HOLD_MS) return true;
  try {
    if (host === hostname()) process.kill(pid, 0);
    return false;
  } catch (error) {
    return errorCode(error) !== "EPERM";
  }
}
