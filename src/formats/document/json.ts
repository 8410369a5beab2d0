// JSON.parse would round large integers, reorder numeric keys, and quote the text in its errors.
import { EnvloomError } from "../../system/errors.ts";
import { countLines, refuseLegacyText, remedyForLine } from "../text.ts";
import { type Field, MAX_DEPTH, type Tree, tooDeep } from "./tree.ts";

const MAX_VALUES = 200_000;
const BLANKS = /[ \t\r\n]*/y;
const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?/y;

export function readJson(text: string, file: string): Tree {
  let at = 0;
  let line = 1;
  let count = 0;
  const invalid = (cause: string) =>
    new EnvloomError(`invalid JSON: ${cause}`, { origin: { file, line }, remedy: remedyForLine(text, line) });

  function peek(): string | undefined {
    BLANKS.lastIndex = at;
    BLANKS.test(text);
    line += countLines(text, at, BLANKS.lastIndex);
    at = BLANKS.lastIndex;
    if (text[at] === "/") throw invalid("it has no comments");
    return text[at];
  }

  function take(character: string): boolean {
    const found = peek() === character;
    if (found) at++;
    return found;
  }

  function sequence<Item>(close: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!take(close)) {
      if (items.length > 0 && !take(",")) throw invalid(`expected , or ${close}`);
      if (peek() === close) throw invalid(`no comma may come before ${close}`);
      items.push(item());
    }
    return items;
  }

  function string(): string {
    const start = at++;
    while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
    const source = text.slice(start, ++at);
    refuseLegacyText(source, { file, line });
    try {
      const value = JSON.parse(source) as string;
      if (!source.includes("\\u") || !/\p{Surrogate}/u.test(value)) return value;
    } catch {
      // Reported below, without the text.
    }
    throw invalid("a string is not closed, or holds a bad escape or a control character");
  }

  function field(depth: number): Field {
    if (peek() !== '"') throw invalid("expected a key in double quotes");
    const start = line;
    const key = string();
    if (!take(":")) throw invalid("expected : after the key");
    return { key, line: start, value: value(depth) };
  }

  function value(depth: number): Tree {
    if (depth > MAX_DEPTH) throw tooDeep({ file, line });
    if (++count > MAX_VALUES) {
      throw new EnvloomError("the JSON has more than 200,000 values", { origin: { file, line }, remedy: "Split it" });
    }
    if (take("{")) return { kind: "table", fields: sequence("}", () => field(depth + 1)) };
    if (take("[")) return { kind: "list", items: sequence("]", () => value(depth + 1)) };
    if (text[at] === '"') return { kind: "string", text: string() };
    LITERAL.lastIndex = at;
    const [word, fraction, exponent] = LITERAL.exec(text) ?? [];
    if (!word) throw invalid("expected a value");
    at += word.length;
    if (/^[a-z]/.test(word)) return { kind: word === "null" ? "null" : "boolean", text: word };
    return { kind: fraction || exponent || word === "-0" ? "float" : "integer", text: word };
  }

  if (peek() === undefined) return { kind: "null", text: "" };
  const tree = value(0);
  if (peek() !== undefined) throw invalid("there is more text after the end");
  return tree;
}
