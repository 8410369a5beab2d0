import { resolve } from "node:path";
import { snapshotTree, toDirenvWatches } from "../../evaluation/inputs.ts";
import { EnvloomError } from "../../system/errors.ts";
import { statOf } from "../../system/files.ts";
import type { Command } from "../command.ts";
import { printWatches } from "../direnv-watch.ts";

export const command: Command = {
  summary: "Print the code that adds a folder and all below it to DIRENV_WATCHES",
  arguments: "SHELL DIR",
  example: "envloom watch-dir bash config",
  internal: true,
  async run(invocation) {
    const [shell, name] = invocation.args as [string, string];
    const folder = resolve(invocation.cwd, name);
    if (!statOf(folder)) throw new EnvloomError(`dir '${name}' does not exist`);
    await printWatches(invocation, shell, toDirenvWatches(snapshotTree(folder)));
  },
};
