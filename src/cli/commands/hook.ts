import { findTarget } from "../../shell/targets.ts";
import { EnvloomError } from "../../system/errors.ts";
import type { Command } from "../command.ts";

export const command: Command = {
  summary: "Print the code for a shell's start-up file",
  arguments: "SHELL",
  example: 'eval "$(envloom hook bash)"',
  survivesBadSettings: true,
  async run({ args: [shell = ""], launcher, output }) {
    const { hook, dialect } = await findTarget(shell);
    if (hook) return output.write(hook(launcher.path));
    // The launcher answers for bash, zsh and fish, unless there is more on the command line.
    const remedy = dialect
      ? `Run \`envloom hook ${dialect.name}\` with nothing else`
      : `Use \`envloom export ${shell}\``;
    throw new EnvloomError(`there is no hook for ${shell} in this form`, { remedy });
  },
};
