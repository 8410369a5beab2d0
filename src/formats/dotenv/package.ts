// The second try for an entry that direnv's or mise's grammar refuses.
import { endOfLine } from "../text.ts";
import { type Cursor, closingQuote, type Value } from "./grammar.ts";

/** Refuses only a quote that is never closed, which the package would take as part of the value. */
export function readPackageValue(cursor: Cursor): Value | undefined {
  const { text, start, lineEnd } = cursor;
  const first = text[start] ?? "";
  const isQuoted = first === '"' || first === "'" || first === "`";
  const close = isQuoted ? closingQuote(cursor) : undefined;
  if (isQuoted && close === undefined && !text.slice(start + 1, lineEnd).includes(first)) return undefined;
  const end = close === undefined ? lineEnd : endOfLine(text, close);
  const { parse } = require("dotenv") as typeof import("dotenv");
  // The package's default parser is a regular expression that takes quadratic time on runs of blanks.
  return { value: parse(`VALUE=${text.slice(start, end)}`, { fast: true }).VALUE ?? "", end };
}
