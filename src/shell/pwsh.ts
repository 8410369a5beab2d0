import { hasRawBytes } from "../env/bytes.ts";
import { hookPath } from "./hook-file.ts";
import type { Target } from "./target.ts";

/** ASCII on one line: PowerShell re-encodes a program's output, joins its lines, and ends a string at a curly quote. */
function quote(text: string): string {
  if (/^[ -~]*$/.test(text)) return `'${text.replaceAll("'", "''")}'`;
  return `([Text.Encoding]::UTF8.GetString([Convert]::FromBase64String('${Buffer.from(text).toString("base64")}')))`;
}

export const target: Target = {
  refuses: (name, value) => (hasRawBytes(name + (value ?? "")) ? "PowerShell takes only UTF-8 text" : undefined),
  render: (changes) =>
    [...changes]
      .map(([name, value]) => [quote(name), value === undefined ? "[NullString]::Value" : quote(value)])
      .map(([name, value]) => `[Environment]::SetEnvironmentVariable(${name}, ${value});\n`)
      .join(""),
  hook: (launcher) => `$global:__envloom_launcher = ${quote(launcher)}; . ${quote(hookPath("pwsh.ps1"))};\n`,
};
