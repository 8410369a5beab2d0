import { parse, TomlError, type TomlTable } from "smol-toml";
import { hasRawBytes } from "../env/bytes.ts";
import { EnvloomError } from "../system/errors.ts";
import { MAX_DEPTH, tooDeep } from "./document/tree.ts";
import { legacyLine, refuseLegacyText, remedyForLine } from "./text.ts";

export type { TomlTable };

const MAX_TOML_LENGTH = 2 * 1024 * 1024;

export function isTable(value: unknown): value is TomlTable {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

/** An integer is a `bigint` only if a number cannot hold it, unless `integersAsBigInt` asks for all. */
export function parseToml(text: string, file: string, options: { integersAsBigInt?: true } = {}): TomlTable {
  if (text.length > MAX_TOML_LENGTH) {
    throw new EnvloomError("the TOML is larger than 2 MiB", { origin: { file }, remedy: "Split it" });
  }
  const table = parseOrExplain(text, file, options.integersAsBigInt ?? "asNeeded");
  const isLegacy = hasRawBytes(text);
  // Dotted keys nest without limit, and whatever walks the result would overflow the stack.
  const check = (value: unknown, depth: number): void => {
    if (depth > MAX_DEPTH) throw tooDeep({ file });
    if (typeof value === "string") {
      // In a comment a legacy code page does no harm.
      if (isLegacy && hasRawBytes(value)) refuseLegacyText(value, { file, line: legacyLine(text) });
    } else if (typeof value === "object" && value !== null) {
      for (const entry of Object.entries(value)) for (const part of entry) check(part, depth + 1);
    }
  };
  check(table, 0);
  return table;
}

function parseOrExplain(text: string, file: string, integersAsBigInt: true | "asNeeded"): TomlTable {
  try {
    return parse(text, { integersAsBigInt, maxDepth: MAX_DEPTH });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const origin = { file, line: error.line };
    const line = text.split("\n", error.line).at(-1) ?? "";
    refuseLegacyText(line, origin);
    // The rest of the message quotes the line, which may hold a secret.
    const cause = error.message.split("\n", 1)[0]?.replace("Invalid TOML document: ", "") ?? "";
    if (cause.includes("excessively nested")) throw tooDeep(origin);
    const remedy = remedyForLine(text, error.line, remedyFor(cause, line));
    throw new EnvloomError(`invalid TOML: ${cause}`, { origin, remedy });
  }
}

/** For the habits that people bring from shell scripts and `.env` files. */
function remedyFor(cause: string, line: string): string | undefined {
  if (/^\s*export\s/.test(line)) return "Remove the word export";
  if (cause.includes("redefine")) return "Write each key and table once; several paths go in one array";
  if (cause.includes("escape")) return "Double the backslash, or use single quotes";
  return /^[^=]*=\s*([^\s"'[{]|\{\{)[^"']*$/.test(line) ? "Put the value in quotes" : undefined;
}
