import { readFileSync } from "node:fs";
import { findTarget } from "../../shell/targets.ts";
import { EnvloomError } from "../../system/errors.ts";
import { shellFile } from "../../system/package.ts";
import type { Command } from "../command.ts";

export const command: Command = {
  summary: "Print the code for a shell's start-up file",
  arguments: "SHELL",
  example: 'eval "$(envloom hook bash)"',
  survivesBadSettings: true,
  async run({ args, launcher, output }) {
    const { hook, dialect } = await findTarget(args[0] as string);
    // The launcher does this by itself, unless the shell is given as `-zsh` or `/bin/zsh`.
    if (dialect)
      output.write(
        dialect.keep("__envloom_launcher", launcher.path) + readFileSync(shellFile(`hook.${dialect.name}`), "utf8"),
      );
    else if (hook) output.write(hook(launcher.path));
    else
      throw new EnvloomError(`${args[0]} is not a shell, so it has no hook`, {
        remedy: `Use \`envloom export ${args[0]}\``,
      });
  },
};
