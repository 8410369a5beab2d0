import type { Command } from "../command.ts";
import { direnvWatch } from "../direnv-watch.ts";

export const command: Command = {
  summary: "Print the code that adds files to DIRENV_WATCHES",
  arguments: "SHELL FILE...",
  example: "envloom watch bash package.json",
  run: direnvWatch,
};
