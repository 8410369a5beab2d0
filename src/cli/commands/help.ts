import type { Command } from "../command.ts";
import { commandHelp, overview, unknownCommand } from "../help.ts";
import { ALIASES, findCommand } from "../registry.ts";

export const command: Command = {
  summary: "List the commands, or explain one",
  arguments: "[COMMAND]",
  example: "envloom help allow",
  survivesBadSettings: true,
  async run({ args: [name], output }) {
    if (name === undefined) return output.line(await overview(output));
    const found = await findCommand(name);
    if (!found) throw unknownCommand(name);
    output.line(commandHelp(ALIASES[name] ?? name, found, output));
  },
};
