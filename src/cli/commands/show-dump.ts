import { decodeGzenv } from "../../env/gzenv.ts";
import type { Command } from "../command.ts";
import { decoding } from "../script-io.ts";

export const command: Command = {
  summary: "Print a dump, DIRENV_DIFF or DIRENV_WATCHES as JSON",
  arguments: "DUMP",
  example: 'envloom show_dump "$DIRENV_WATCHES"',
  internal: true,
  async run({ args, output }) {
    const value = decoding("the dump", "Pass its text, not the name of a file", () => decodeGzenv(args[0] as string));
    output.line(JSON.stringify(value, withSortedKeys, 2));
  },
};

/** nix-direnv reads a watch's path from a line that has no comma at its end, so `path` must come last. */
function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
