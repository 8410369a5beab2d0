import { isatty } from "node:tty";
import { TARGET_NAMES } from "../../shell/targets.ts";
import type { Command } from "../command.ts";

export const command: Command = {
  summary: "Run a command, and restart it when the environment changes",
  arguments: "-- COMMAND...",
  description:
    "The command and its children get SIGTERM, and SIGKILL five seconds later. An edit that changes no variable " +
    "restarts nothing, and neither does a file that has become blocked. `watch` ends when the command does, except " +
    "that it waits for the next change when a restart fails. The command cannot open /dev/tty. Without `--`, `watch SHELL FILE...` is direnv's " +
    "command, which adds files to DIRENV_WATCHES.",
  example: "envloom watch -- npm run dev",
  loads: true,
  verbatimAfter: 1,
  async run(invocation) {
    if (!invocation.options["--"] && TARGET_NAMES.includes(invocation.args[0] as string)) {
      if (invocation.output.program === "envloom" && isatty(1)) {
        invocation.output.log(
          "warning",
          `this is direnv's \`watch SHELL FILE\`. To run ${invocation.args[0]}, put -- before it`,
        );
      }
      await (await import("../direnv-watch.ts")).direnvWatch(invocation);
      return 0;
    }
    const { supervise } = await import("../watch/supervise.ts");
    return supervise(invocation, invocation.args as [string, ...string[]]);
  },
};
