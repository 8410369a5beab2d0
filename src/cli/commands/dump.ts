import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { encodeBytes } from "../../env/bytes.ts";
import { encodeDump } from "../../env/direnv-format.ts";
import { describeError, EnvloomError } from "../../system/errors.ts";
import { nativePath } from "../../system/files.ts";
import type { Command } from "../command.ts";
import { renderFor } from "../script-io.ts";

export const command: Command = {
  summary: "Print the whole environment, for direnv_load and direnv_apply_dump",
  arguments: "[SHELL] [FILE]",
  description: "SHELL is gzenv unless given. FILE, or else DIRENV_DUMP_FILE_PATH, is a path or a descriptor's number.",
  example: "envloom dump > environment.dump",
  internal: true,
  async run(invocation) {
    const { cwd, env, output } = invocation;
    const [shell = "gzenv", file = env.get("DIRENV_DUMP_FILE_PATH")] = invocation.args;
    const text =
      shell === "gzenv" ? `${encodeDump(env)}\n` : await renderFor(invocation, shell, new Map(env), { quiet: true });
    if (!file) return output.write(text);
    try {
      if (/^\d+$/.test(file)) output.write(text, Number(file));
      else writeFileSync(nativePath(resolve(cwd, file)), encodeBytes(text), { mode: 0o600 });
    } catch (error) {
      throw new EnvloomError(`the dump cannot be written to ${file} (${describeError(error)})`, {
        remedy: "Name a file that can be written, or an open descriptor",
      });
    }
  },
};
