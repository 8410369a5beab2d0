/** The words that start a command of `exec` or of a hook. `chosen` is such as `bash -ec`. */
export function inlineShell(chosen: string | undefined): string[] {
  if (!chosen?.trim()) return ["sh", "-o", "errexit", "-c"];
  const { parse } = require("shell-quote") as typeof import("shell-quote");
  const words = parse(chosen, (name) => `$${name}`).filter((word) => typeof word === "string");
  // A shell's bare name would take the command for the name of a file.
  return words.length === 1 ? [...words, "-c"] : words;
}
