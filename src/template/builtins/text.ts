import { display } from "../display.ts";
import { checkSize, STEP } from "../limits.ts";
import { SPACE, trimEnd, trimStart } from "../whitespace.ts";
import { BOOL, type Builtins, type Call, COUNT, onText, optional, required, STRING } from "./call.ts";

const asString = ({ input }: Call) => display(input);
const lineBreaks = onText((text) => text.replace(/\r\n|[\r\n]/g, "<br>"));

export const TEXT_FILTERS: Builtins = {
  str: asString,
  as_str: asString,
  safe: asString,
  trim: onText((text, call) => withoutEnd(withoutStart(text, patternOf(call)), patternOf(call))),
  trim_start: onText((text, call) => withoutStart(text, patternOf(call))),
  trim_end: onText((text, call) => withoutEnd(text, patternOf(call))),
  trim_start_matches: onText((text, call) => withoutStart(text, required(call, "pat", STRING))),
  trim_end_matches: onText((text, call) => withoutEnd(text, required(call, "pat", STRING))),
  split: onText((text, call) => {
    const parts = split(text, required(call, "pat", STRING));
    checkSize(parts.length * STEP);
    return parts;
  }),
  replace: onText((text, call) =>
    joinChecked(split(text, required(call, "from", STRING)), required(call, "to", STRING)),
  ),
  truncate: onText((text, call) => {
    const length = optional(call, "length", COUNT) ?? 255;
    const end = optional(call, "end", STRING) ?? "…";
    call.budget.takeApart(text);
    const characters = [...text];
    return characters.length > length ? characters.slice(0, length).join("") + end : text;
  }),
  wordcount: onText((text) => BigInt(text.match(new RegExp(`[^${SPACE}]+`, "g"))?.length ?? 0)),
  indent: onText(indent),
  newlines_to_br: lineBreaks,
  linebreaksbr: lineBreaks,
  striptags: onText(stripTags),
  spaceless: onText((text) => text.replace(new RegExp(`>[${SPACE}]+<`, "g"), "><")),
};

function patternOf(call: Call): string | undefined {
  return optional(call, "pat", STRING);
}

function withoutStart(text: string, pattern: string | undefined): string {
  if (pattern === undefined) return trimStart(text);
  let start = 0;
  while (pattern !== "" && text.startsWith(pattern, start)) start += pattern.length;
  return text.slice(start);
}

function withoutEnd(text: string, pattern: string | undefined): string {
  if (pattern === undefined) return trimEnd(text);
  let end = text.length;
  while (pattern !== "" && text.endsWith(pattern, end)) end -= pattern.length;
  return text.slice(0, end);
}

/** An empty separator is also found before the first character and after the last. */
function split(text: string, separator: string): string[] {
  return separator === "" ? [""].concat([...text], "") : text.split(separator);
}

export function joinChecked(parts: string[], separator: string): string {
  checkSize((parts.length - 1) * separator.length);
  return parts.join(separator);
}

function indent(text: string, call: Call): string {
  const width = Math.min(optional(call, "width", COUNT) ?? 4, 1000);
  const prefix = optional(call, "prefix", STRING) ?? " ".repeat(width);
  const first = optional(call, "first", BOOL) ?? false;
  const blank = optional(call, "blank", BOOL) ?? false;
  if (text === "") return text;
  const lines = text.split(/\r?\n/);
  const ending = text.endsWith("\n") ? `${lines.pop()}\n` : "";
  checkSize(lines.length * prefix.length);
  const indented = lines.map((line, index) => ((index === 0 ? first : blank || line !== "") ? prefix + line : line));
  return indented.join("\n") + ending;
}

/** A comment that ends on its line goes whole; any other tag ends at the first `>`. */
function stripTags(text: string, { budget }: Call): string {
  let kept = "";
  for (let from = 0; ; ) {
    const start = text.indexOf("<", from);
    let end = start < 0 ? -1 : text.indexOf(">", start);
    if (end < 0) return kept + text.slice(from);
    if (text.startsWith("<!--", start)) {
      const close = text.indexOf("-->", start + 4);
      budget.spend((close < 0 ? text.length : close) - start);
      if (close >= 0 && !text.slice(start, close).includes("\n")) end = close + 2;
    }
    budget.spend(STEP);
    kept += text.slice(from, start);
    from = end + 1;
  }
}
