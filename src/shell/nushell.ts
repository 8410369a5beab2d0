import { hasRawBytes } from "../env/bytes.ts";
import { hookText } from "./hook-file.ts";
import { target as json } from "./json.ts";
import type { Target } from "./target.ts";

/** Nushell ignores the case of names, so `CONFIG` would replace its own `$env.config`. */
const SPECIAL =
  /^(config|pwd|file_pwd|current_file|process_path|env_conversions|last_exit_code|cmd_duration_ms|nu_(lib|plugin)_dirs)$/i;

function quote(text: string): string {
  return `"${text.replace(/[^ -~]|["\\]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`)}"`;
}

/** JSON, since Nushell cannot evaluate text. */
export const target: Target = {
  refuses(name, value) {
    if (SPECIAL.test(name) || (name !== "PATH" && /^path$/i.test(name))) return "it is special in Nushell";
    return hasRawBytes(name + (value ?? "")) ? "Nushell takes only UTF-8 text" : undefined;
  },
  render: json.render,
  hook: (launcher) => `let __envloom_launcher = ${quote(launcher)}\n${hookText("nushell.nu")}`,
};
