// direnv's commands that read and extend DIRENV_WATCHES.
import { resolve } from "node:path";
import { type DirenvWatch, decodeWatches, encodeWatches } from "../env/direnv-format.ts";
import type { ReadonlyEnv } from "../env/env.ts";
import { toDirenvWatches } from "../evaluation/inputs.ts";
import { EnvloomError } from "../system/errors.ts";
import { statOf } from "../system/files.ts";
import type { Invocation } from "./command.ts";
import { decoding, renderFor } from "./script-io.ts";

export function watchesIn(env: ReadonlyEnv): DirenvWatch[] {
  const text = env.get("DIRENV_WATCHES");
  return text ? decoding("DIRENV_WATCHES", "Run `envloom reload`", () => decodeWatches(text)) : [];
}

export function watchesNow(cwd: string, names: string[]): DirenvWatch[] {
  return toDirenvWatches(names.map((name) => resolve(cwd, name)).map((path) => ({ path, stats: statOf(path) })));
}

/** Prints the code with which `shell` adds these to its watches. */
export async function printWatches(invocation: Invocation, shell: string, added: DirenvWatch[]): Promise<void> {
  const byPath = new Map([...watchesIn(invocation.env), ...added].map((watch) => [watch.path, watch]));
  const changes = new Map([["DIRENV_WATCHES", encodeWatches([...byPath.values()])]]);
  invocation.output.write(await renderFor(invocation, shell, changes));
}

/** `direnv watch SHELL FILE...`, from the invocation's arguments. */
export async function direnvWatch(invocation: Invocation): Promise<void> {
  const [shell, ...names] = invocation.args;
  if (!shell || names.length === 0) {
    throw new EnvloomError("watch needs a shell and a file", { remedy: "To run a command, put `--` before it" });
  }
  await printWatches(invocation, shell, watchesNow(invocation.cwd, names));
}
