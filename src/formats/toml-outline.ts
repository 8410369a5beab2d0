// Where the tables, keys and values of a valid TOML text stand, so that one can be changed and the rest left alone.
import { parse } from "smol-toml";
import { endOfLine } from "./text.ts";

/** A `[header]` or the top of the file, or an inline table. Paths leave out the indexes of arrays. */
export interface Container {
  path: string[];
  inline: boolean;
  /** From the opening bracket to the end of the header, or of the inline table. */
  start: number;
  end: number;
  pairs: Pair[];
}

export interface Pair {
  path: string[];
  start: number;
  valueStart: number;
  end: number;
}

const KEY_PART = /[ \t]*([\w-]+|"(?:[^"\\]|\\.)*"|'[^']*')[ \t]*(\.?)/y;
const BARE_VALUE = /[^\s,\]}#]+(?: \d[^\s,\]}#]*)?/y;

/** In the order in which they open. */
export function outlineOf(text: string): Container[] {
  const containers: Container[] = [];
  let at = 0;

  function open(path: string[], inline: boolean, start: number): Container {
    const container = { path, inline, start, end: at, pairs: [] };
    containers.push(container);
    return container;
  }

  function peek(): string | undefined {
    for (; /[\s,#]/.test(text[at] ?? ""); at++) if (text[at] === "#") at = endOfLine(text, at);
    return text[at];
  }

  function take(pattern: RegExp): RegExpExecArray {
    pattern.lastIndex = at;
    const match = pattern.exec(text) as RegExpExecArray;
    at = pattern.lastIndex;
    return match;
  }

  function keys(): string[] {
    const [, key, dot] = take(KEY_PART);
    return [...Object.keys(parse(`${key} = 0`)), ...(dot ? keys() : [])];
  }

  function pair(container: Container): void {
    const start = at;
    const path = [...container.path, ...keys()];
    at++;
    peek();
    const valueStart = at;
    value(path);
    container.pairs.push({ path, start, valueStart, end: at });
  }

  function value(path: string[]): void {
    if (text[at] === "{") {
      const table = open(path, true, at++);
      while (peek() !== "}") pair(table);
      table.end = ++at;
    } else if (text[at] === "[") {
      for (at++; peek() !== "]"; ) value(path);
      at++;
    } else if (text[at] === '"' || text[at] === "'") string(text[at] as string);
    else take(BARE_VALUE);
  }

  function string(quote: string): void {
    const delimiter = text.startsWith(quote.repeat(3), at) ? quote.repeat(3) : quote;
    for (at += delimiter.length; !text.startsWith(delimiter, at); ) at += quote === '"' && text[at] === "\\" ? 2 : 1;
    // A multi-line string may end in quotes of its own.
    while (text[at] === quote) at++;
  }

  let section = open([], false, 0);
  while (peek() !== undefined) {
    if (text[at] !== "[") pair(section);
    else {
      const start = at;
      const brackets = text.startsWith("[[", at) ? 2 : 1;
      at += brackets;
      const path = keys();
      at += brackets;
      section = open(path, false, start);
    }
  }
  return containers;
}
