import { resolve } from "node:path";
import { parseDotenv } from "../../formats/dotenv.ts";
import { decodeText } from "../../formats/text.ts";
import type { Command } from "../command.ts";
import { readNamedFile, renderFor } from "../script-io.ts";

export const command: Command = {
  summary: "Print the code that exports the entries of a .env file",
  arguments: "[SHELL] [PATH]",
  example: 'eval "$(envloom dotenv bash .env.test)"',
  internal: true,
  async run(invocation) {
    const { cwd, env, output } = invocation;
    const [shell = "bash", name = ".env"] = invocation.args;
    const file = resolve(cwd, name);
    const text = decodeText(readNamedFile(cwd, name), file, (warning) => output.log("warning", warning));
    const entries = parseDotenv(text, { file, dialect: "direnv", lookup: (variable) => env.get(variable) });
    output.write(await renderFor(invocation, shell, new Map(entries.map((entry) => [entry.name, entry.value]))));
  },
};
