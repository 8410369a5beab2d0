import { dirname, resolve } from "node:path";
import { physicalPath } from "../../system/files.ts";
import { checkRequired, requiredProblem } from "../../trust/required.ts";
import type { Command } from "../command.ts";
import { renderFor } from "../script-io.ts";

export const command: Command = {
  summary: "Print the code that sets DIRENV_REQUIRED to those files that an .envrc may not use yet",
  arguments: "SHELL ENVRC [PATH...]",
  example: "envloom check-required bash .envrc pixi.lock",
  internal: true,
  async run(invocation) {
    const { cwd, settings, output } = invocation;
    const [shell, envrc, ...names] = invocation.args as [string, string, ...string[]];
    const given = resolve(cwd, envrc);
    const folder = physicalPath(dirname(given));
    const paths = names.map((name) => resolve(folder, name));
    const unapproved = checkRequired(settings, folder + given.slice(given.lastIndexOf("/")), paths);
    if (unapproved.length === 0) return;
    output.log("error", requiredProblem(unapproved, output.program).message);
    output.write(await renderFor(invocation, shell, new Map([["DIRENV_REQUIRED", unapproved.join(":")]])));
  },
};
