import { decodeDump } from "../../env/direnv-format.ts";
import { scriptChanges } from "../../stdlib/variables.ts";
import type { Command } from "../command.ts";
import { decoding, readNamedFile, renderFor } from "../script-io.ts";

export const command: Command = {
  summary: "Print the bash code that turns the environment into a dumped one",
  arguments: "FILE",
  example: 'eval "$(envloom apply_dump environment.dump)"',
  internal: true,
  async run(invocation) {
    const [name] = invocation.args as [string];
    const text = readNamedFile(invocation.cwd, name).toString();
    const dumped = decoding(name, "Make it again with `envloom dump`", () => decodeDump(text));
    const changes = scriptChanges(invocation.env, dumped);
    const watches = dumped.get("DIRENV_WATCHES");
    if (watches && watches !== invocation.env.get("DIRENV_WATCHES")) changes.set("DIRENV_WATCHES", watches);
    invocation.output.write(await renderFor(invocation, "bash", changes));
  },
};
