import { hasRawBytes } from "../env/bytes.ts";
import { quoteWithHexBytes } from "./escape.ts";
import { hookText } from "./hook-file.ts";
import type { Target } from "./target.ts";

/** JSON, as direnv's own hook for Elvish expects. It cannot carry stray bytes, so those travel as an Elvish string. */
export const target: Target = {
  refuses: (name) => (hasRawBytes(name) ? "its name is not UTF-8" : undefined),
  render(changes) {
    const encode = (value?: string) => (value && hasRawBytes(value) ? { literal: quoteWithHexBytes(value) } : value);
    return `${JSON.stringify(Object.fromEntries([...changes].map(([name, value]) => [name, encode(value) ?? null])))}\n`;
  },
  hook: (launcher) => `var __envloom_launcher = ${quoteWithHexBytes(launcher)}\n${hookText("elvish.elv")}`,
};
