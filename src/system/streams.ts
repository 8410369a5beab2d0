import { EnvloomError, errorCode } from "./errors.ts";
import { MAX_FILE_BYTES } from "./files.ts";
import { invocation } from "./programs.ts";

/** Reads a named pipe or a device to its end. Another process does the waiting, because Ctrl-C can stop that one. */
export function readStream(path: string): Buffer {
  const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
  const { program, args, env, cwd } = invocation("/bin/sh", ["-c", 'command -p cat <"$0"', path], new Map(), "/");
  const done = spawnSync(program, args, { env, cwd, stdio: [0, "pipe", "ignore"], maxBuffer: MAX_FILE_BYTES });
  if (done.status === 0 && !done.error) return done.stdout;
  const reason = errorCode(done.error) === "ENOBUFS" ? "it gives more than 16 MiB" : "it could not be read to its end";
  throw new EnvloomError(reason, { origin: { file: path }, remedy: "Check the program that writes to it" });
}
