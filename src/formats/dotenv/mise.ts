// Values as mise reads them: like a shell word, with quoted and bare parts side by side.
import { endOfLine } from "../text.ts";
import { type Cursor, endsEntry, MAX_LINE_LENGTH, type Value } from "./grammar.ts";

const ESCAPES: Record<string, string> = { "\\": "\\", "'": "'", '"': '"', $: "$", " ": " ", n: "\n" };
const ORDINARY = /[^\\'"$ \t\n]+/y;

export function readMiseValue(cursor: Cursor): Value | undefined {
  const end = endOfEntry(cursor);
  // What no variable could hold is not worth reading piece by piece.
  if (end === undefined || end - cursor.start > MAX_LINE_LENGTH) return undefined;
  const source = cursor.text.slice(cursor.start, end).trim();
  const value = interpret(source, cursor, false) ?? interpret(source, cursor, true);
  return value === undefined ? undefined : { value, end: endOfLine(cursor.text, end) };
}

/**
 * The first line end or comment outside quotes. The lines of a refused entry are searched again, but two searches that
 * pass one place are never inside the same kind of quote there, so each character is seen at most three times.
 */
function endOfEntry({ text, start }: Cursor): number | undefined {
  let quote: string | undefined;
  let at = start;
  for (; at < text.length; at++) {
    const character = text[at];
    if (character === "\\" && text[at + 1] !== "\n") at++;
    else if (quote) quote = character === quote ? undefined : quote;
    else if (character === '"' || character === "'") quote = character;
    else if (character === "\n" || (character === "#" && (at === start || /\s/.test(text[at - 1] as string)))) break;
  }
  return quote ? undefined : Math.min(at, text.length);
}

/**
 * mise takes the character after `$NAME` as plain text, even a closing quote, and so refuses `"$NAME"`.
 * `lenient` lets the quote close, provided that the variable exists.
 */
function interpret(source: string, cursor: Cursor, lenient: boolean): string | undefined {
  let value = "";
  let inQuotes = false;
  for (let at = 0; at < source.length; ) {
    const character = source[at++] as string;
    if (character === "\\") {
      const escaped = at === source.length ? "" : ESCAPES[source[at++] as string];
      if (escaped === undefined) return undefined;
      value += escaped;
    } else if (character === "$" && source[at] === "{") {
      const close = source.indexOf("}", at);
      if (close < 0) return undefined;
      value += cursor.resolve(source.slice(at + 1, close)) ?? "";
      at = close + 1;
    } else if (character === "$") {
      const name = nameAt(source, at);
      const found = name ? cursor.resolve(name) : undefined;
      at += name.length;
      value += found ?? "";
      if (lenient && inQuotes && source[at] === '"') {
        if (found === undefined) return undefined;
      } else if (source[at] !== "$") value += source[at++] ?? "";
    } else if (character === '"') inQuotes = !inQuotes;
    else if (inQuotes) value += character;
    else if (character === "'") {
      const close = source.indexOf("'", at);
      if (close < 0) return undefined;
      value += source.slice(at, close);
      at = close + 1;
    } else if (character === " " || character === "\t") return endsEntry(source, at) ? value : undefined;
    else {
      ORDINARY.lastIndex = at - 1;
      const run = ORDINARY.exec(source)?.[0] ?? character;
      value += run;
      at += run.length - 1;
    }
  }
  return inQuotes ? undefined : value;
}

/** Without braces a name is letters and digits: it ends at an underscore. */
function nameAt(source: string, at: number): string {
  const ascii = /[A-Za-z\d]*/y;
  ascii.lastIndex = at;
  const name = ascii.exec(source)?.[0] ?? "";
  if (!(source.charCodeAt(at + name.length) > 127)) return name;
  // Unicode classes take long to compile, so only text that needs them pays.
  const unicode = /[\p{Alphabetic}\p{N}]*/uy;
  unicode.lastIndex = at;
  return unicode.exec(source)?.[0] ?? "";
}
