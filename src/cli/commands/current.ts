import type { DirenvWatch } from "../../env/direnv-format.ts";
import { EnvloomError } from "../../system/errors.ts";
import type { Command } from "../command.ts";
import { watchesIn, watchesNow } from "../direnv-watch.ts";

export const command: Command = {
  summary: "Succeed if a watched file is as it was when it was loaded",
  arguments: "PATH",
  example: "envloom current .envrc",
  internal: true,
  async run({ cwd, env, args }) {
    const [now] = watchesNow(cwd, args) as [DirenvWatch];
    const then = watchesIn(env).find(({ path }) => path === now.path);
    if (!then) throw new EnvloomError(`File "${now.path}" is unknown`);
    if (then.exists !== now.exists || then.modtime !== now.modtime)
      throw new EnvloomError(`File "${now.path}" has changed`);
  },
};
