import { resolve } from "node:path";
import { decodeBytes } from "../../env/bytes.ts";
import { EnvloomError } from "../../system/errors.ts";
import type { Command } from "../command.ts";
import { printWatches } from "../direnv-watch.ts";
import { readStandardInput } from "../script-io.ts";

export const command: Command = {
  summary: "Print the code that adds the `MTIME PATH` lines on standard input to DIRENV_WATCHES",
  arguments: "[SHELL]",
  example: "stat -c '%Y %n' *.nix | envloom watch-list bash",
  internal: true,
  async run(invocation) {
    const lines = decodeBytes(await readStandardInput()).split("\n");
    const watches = lines.flatMap((line, index) => {
      const [, modtime, name] = /^(-?\d+) (.+)$/s.exec(line) ?? [];
      if (name) return [{ path: resolve(invocation.cwd, name), modtime: Number(modtime), exists: true }];
      if (line === "") return [];
      throw new EnvloomError(`line ${index + 1} is not a time in seconds, a space and a path`);
    });
    await printWatches(invocation, invocation.args[0] ?? "bash", watches);
  },
};
