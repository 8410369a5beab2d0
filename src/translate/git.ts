import { spawnSync } from "node:child_process";
import { basename, dirname, join } from "node:path";
import type { ReadonlyEnv } from "../env/env.ts";
import { ancestorsOf, readBytes } from "../system/files.ts";
import { findProgram, invocation } from "../system/programs.ts";

export function isIgnored(path: string, env: ReadonlyEnv): boolean {
  const status = git(["check-ignore", "--quiet"], path, env);
  return status === 0 || (status !== 1 && isListedInGitignore(path));
}

export function isTracked(path: string, env: ReadonlyEnv): boolean {
  return git(["ls-files", "--error-unmatch"], path, env) === 0;
}

function git(args: string[], path: string, env: ReadonlyEnv): number | null {
  const program = findProgram("git", env);
  if (!program) return null;
  // A repository's own settings can name a program that git runs whenever it reads the index.
  const call = invocation(program, ["-c", "core.fsmonitor=false", ...args, "--", basename(path)], env, dirname(path));
  return spawnSync(call.program, call.args, { env: call.env, cwd: call.cwd, stdio: "ignore" }).status;
}

/** For a machine without git, or a folder that is no repository yet. Only patterns for a name are understood. */
function isListedInGitignore(path: string): boolean {
  const lines = ancestorsOf(dirname(path)).flatMap(
    (folder) => readBytes(join(folder, ".gitignore"))?.toString().split("\n") ?? [],
  );
  return lines.some((line) => {
    const parts = line
      .trim()
      .replace(/^(\*\*)?\//, "")
      .split("*");
    return new RegExp(`^${parts.map((part) => part.replace(/\W/g, "\\$&")).join(".*")}$`).test(basename(path));
  });
}
