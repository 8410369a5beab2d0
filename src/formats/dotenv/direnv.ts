// Values as direnv reads them: one word, or anything between a pair of quotes.
import { endOfLine } from "../text.ts";
import { type Cursor, closingQuote, endsEntry, type Value } from "./grammar.ts";

const WORD = /[^ \t\f\r\n#]*/y;

export function readDirenvValue(cursor: Cursor): Value | undefined {
  const { text, start, lineEnd } = cursor;
  const quote = text[start];
  const close = quote === '"' || quote === "'" ? (lastQuoteOnLine(cursor) ?? closingQuote(cursor)) : undefined;
  if (close !== undefined) {
    const body = text.slice(start + 1, close);
    return { value: quote === "'" ? body : expand(unescaped(body), cursor), end: endOfLine(text, close) };
  }
  WORD.lastIndex = start;
  const word = WORD.exec(text)?.[0] ?? "";
  return endsEntry(text, start + word.length) ? { value: expand(word, cursor), end: lineEnd } : undefined;
}

/** direnv takes the last quote that could end the entry, escaped or not. */
function lastQuoteOnLine({ text, start, lineEnd }: Cursor): number | undefined {
  for (let at = lineEnd - 1; at > start; at--) if (text[at] === text[start] && endsEntry(text, at + 1)) return at;
  return undefined;
}

function unescaped(body: string): string {
  if (!body.includes("\\")) return body;
  return body
    .replaceAll("\\n", "\n")
    .replaceAll("\\r", "\r")
    .replace(/\\([^$])/g, "$1");
}

function expand(value: string, cursor: Cursor): string {
  if (!value.includes("$")) return value;
  const replace = (_: string, braced: string | undefined, bare: string | undefined) => {
    const reference = braced ?? bare;
    if (!reference) return "";
    const split = reference.indexOf(":-");
    if (split < 0) return cursor.resolve(reference) ?? "";
    const name = reference.slice(0, split);
    // The default stands in for an empty variable, unless this file has emptied it.
    return cursor.resolve(name) || (cursor.earlier(name) ?? reference.slice(split + 2));
  };
  // Past the last closing brace there is none to search for, and an opening `${` is dropped.
  const tail = value.lastIndexOf("}") + 1;
  return (
    value.slice(0, tail).replace(/\$(?:\{([^}]*)\}|([-*#$@!?\d]|\w+))/g, replace) +
    value.slice(tail).replace(/\$(?:\{()|([-*#$@!?\d]|\w+))/g, replace)
  );
}
