import { resolve } from "node:path";
import { changesBetween } from "../../env/env.ts";
import { quotePosix } from "../../env/quote.ts";
import { target } from "../../shell/bash.ts";
import { physicalPath } from "../../system/files.ts";
import type { Command } from "../command.ts";
import { loadCompletely } from "../loading.ts";

export const command: Command = {
  summary: "Run a command in a folder's environment",
  arguments: "DIR COMMAND...",
  example: "envloom exec . npm test",
  loads: true,
  verbatimAfter: 1,
  async run(invocation) {
    const [folder, ...words] = invocation.args as [string, ...string[]];
    const { evaluation } = await loadCompletely(invocation, { cwd: physicalPath(resolve(invocation.cwd, folder)) });
    const changes = changesBetween(invocation.env, evaluation.env);
    const exports = target.render(changes, { env: evaluation.env, secrets: [] });
    invocation.output.write(`${exports}exec -- ${words.map(quotePosix).join(" ")}\n`);
  },
};
