import { encodeBytes } from "../env/bytes.ts";
import { isIdentifier } from "../env/env.ts";
import { hookPath } from "./hook-file.ts";
import type { Target } from "./target.ts";

/**
 * One word in ASCII on one line. Backquotes drop line ends, and may drop a stretch of text around bytes that the locale
 * cannot decode, which would turn the rest of a value into code. `$'...'` is newer than the tcsh of macOS.
 */
function quote(text: string): string {
  const spell = (byte: string) => {
    if (byte === "\n") return "$__envloom_newline:q''";
    // A backslash means the same whatever `backslash_quote` and `histchars` are.
    return byte < "\x80" ? `\\${byte}` : `"$__envloom_high[${byte.charCodeAt(0) - 127}]"`;
  };
  const latin1 = encodeBytes(text).toString("latin1");
  return latin1.replace(/[^\w./+:=-]/g, spell) || "''";
}

function script(statements: string[]): string {
  const usesBytes = statements.some((statement) => statement.includes("$__envloom_"));
  // The file that defines those bytes cannot be named with them.
  const preamble = usesBytes ? [`source ${hookPath("tcsh-bytes.tcsh").replace(/[^\w./\x80-\uffff-]/g, "\\$&")}`] : [];
  return [...preamble, ...statements].map((statement) => `${statement};\n`).join("");
}

export const target: Target = {
  refuses: (name) => (isIdentifier(name) ? undefined : "it is not a valid name in tcsh"),
  render: (changes) =>
    script(
      [...changes].map(([name, value]) =>
        value === undefined ? `unsetenv ${name}` : `setenv ${name} ${quote(value)}`,
      ),
    ),
  hook: (launcher) =>
    script([
      `set __envloom_launcher=${quote(launcher)}`,
      `set __envloom_updater=${quote(hookPath("tcsh-update.tcsh"))}`,
      `source ${quote(hookPath("tcsh.tcsh"))}`,
    ]),
};
