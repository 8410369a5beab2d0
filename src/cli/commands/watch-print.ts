import type { Command } from "../command.ts";
import { watchesIn } from "../direnv-watch.ts";

export const command: Command = {
  summary: "Print the paths in DIRENV_WATCHES",
  example: "envloom watch-print",
  options: { null: { description: "End each path with NUL instead of a line end" } },
  internal: true,
  async run({ env, options, output }) {
    const end = options.null ? "\0" : "\n";
    output.write(watchesIn(env).reduce((text, { path }) => text + path + end, ""));
  },
};
