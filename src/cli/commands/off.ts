import { EnvloomError } from "../../system/errors.ts";
import type { Command } from "../command.ts";

export const command: Command = {
  summary: "Unload, and pause loading in this shell",
  description: "The bash, zsh and fish hooks do this themselves, through the variable ENVLOOM_OFF.",
  example: "envloom off",
  async run() {
    throw new EnvloomError("`off` needs envloom's hook in bash, zsh or fish", {
      remedy: "Type `envloom off` there; elsewhere, set ENVLOOM_OFF=1",
    });
  },
};
