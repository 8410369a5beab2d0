import type { Changes, ReadonlyEnv } from "../env/env.ts";

/** One form of output for `export`, `dump`, `dotenv` and `env`. */
export interface Target {
  /** Why this target cannot set the variable, if it cannot. Such a variable is skipped with a warning. */
  refuses(name: string, value: string | undefined): string | undefined;
  /** The text that applies the changes, none of which is refused. `env` is the whole environment afterwards. */
  render(changes: Changes, context: { env: ReadonlyEnv; secrets: readonly string[] }): string;
  /** Text that must reach the caller's log even when the output goes to a file: written as it is to standard error. */
  renderForStderr?(context: { secrets: readonly string[] }): string;
  /** The code for a start-up file, which calls the program at `launcher`. Only shells have one. */
  hook?(launcher: string): string;
}
