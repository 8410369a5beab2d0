import lt from "semver/functions/lt";
import valid from "semver/functions/valid";
import { EnvloomError } from "../../system/errors.ts";
import { DIRENV_VERSION, packageVersion } from "../../system/package.ts";
import type { Command } from "../command.ts";

export const command: Command = {
  summary: "Print the version, or fail if it is older than the one given",
  arguments: "[AT_LEAST]",
  description: "Linked as `direnv`, the version is that of the direnv which envloom matches.",
  example: "envloom version",
  survivesBadSettings: true,
  async run({ args, output }) {
    const version = output.program === "direnv" ? DIRENV_VERSION : packageVersion();
    if (args[0] === undefined) return output.line(version);
    const wanted = valid(args[0].replace(/^v?(\d+)$/, "$1.0").replace(/^v?(\d+\.\d+)$/, "$1.0"));
    if (!wanted) throw new EnvloomError(`${args[0]} is not a version`, { remedy: "Give one such as 2.32.0" });
    if (lt(version, wanted)) {
      throw new EnvloomError(`this is version ${version}, and ${wanted} or later is needed`, {
        remedy: "Upgrade envloom",
      });
    }
  },
};
