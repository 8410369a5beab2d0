import { quoteWithHexBytes } from "./escape.ts";
import { hookText } from "./hook-file.ts";
import type { Target } from "./target.ts";

const bytes = (text: string | undefined) => (text === undefined ? "None" : `b${quoteWithHexBytes(text)}`);

/** Plain Python, which both `exec` and `execx` run. */
export const target: Target = {
  refuses: (name) => (name.startsWith("XONSH_") ? "it is a setting of xonsh" : undefined),
  render(changes) {
    const calls = [...changes].map(([name, value]) => `_envloom_put(${bytes(name)}, ${bytes(value)})\n`);
    return `${hookText("xonsh-put.xsh")}\n\n${calls.join("")}`;
  },
  hook: (launcher) => `_envloom_launcher = ${bytes(launcher)}\n${hookText("xonsh.xsh")}`,
};
