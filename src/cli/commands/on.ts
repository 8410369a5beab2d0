import { EnvloomError } from "../../system/errors.ts";
import type { Command } from "../command.ts";

export const command: Command = {
  summary: "Resume loading in this shell",
  description: "The bash, zsh and fish hooks do this themselves, through the variable ENVLOOM_OFF.",
  example: "envloom on",
  async run() {
    throw new EnvloomError("`on` needs envloom's hook in bash, zsh or fish", {
      remedy: "Type `envloom on` there; elsewhere, unset ENVLOOM_OFF",
    });
  },
};
