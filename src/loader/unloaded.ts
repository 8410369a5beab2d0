import { undo } from "../env/diff.ts";
import { decodeDiff } from "../env/direnv-format.ts";
import { type Env, isBookkeeping, type ReadonlyEnv } from "../env/env.ts";

/** The environment with whatever envloom or direnv has loaded taken out. */
export function unloaded(env: ReadonlyEnv): Env {
  const diff = env.get("DIRENV_DIFF");
  return new Map([...(diff ? undo(env, decodeDiff(diff)) : env)].filter(([name]) => !isBookkeeping(name)));
}
