import { isatty } from "node:tty";
import { quotePosix } from "../../env/quote.ts";
import { fetchUrl } from "../../stdlib/fetch.ts";
import type { Command } from "../command.ts";

export const command: Command = {
  summary: "Download a file into the cache, checked against its hash",
  arguments: "URL [HASH]",
  description: "Without HASH it prints the hash of what it got. With it, it prints the path of the cached file.",
  example: "envloom fetchurl https://example.com/setup.sh",
  async run({ args, env, output }) {
    const [url, expected] = args as [string, string?];
    const { path, hash } = await fetchUrl(url, expected || undefined, env);
    if (expected || !isatty(1)) return output.line(expected ? path : hash);
    output.line(`Found hash: ${hash}\n\nWith the hash, fetchurl prints the path of the file:\n`);
    output.line(`  ${output.program} fetchurl ${quotePosix(url)} ${quotePosix(hash)}\n  #=> ${path}`);
  },
};
