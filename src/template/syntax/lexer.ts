// Splits Tera's text into the tokens that nunjucks' parser reads. Comments, raw blocks and `-` trimming end here.
import { refuse } from "../errors.ts";
import { type Budget, STEP } from "../limits.ts";
import { trimEnd, trimStart } from "../whitespace.ts";

type TagType = `${"block" | "variable"}-${"start" | "end"}`;

export interface Token {
  type: TagType | "data" | "string" | "int" | "float" | "symbol" | "operator";
  value: string;
  offset: number;
}

const TAG_START = /\{([{%#])(-?)/g;
const RAW_START = /[ \t\r\n]*raw[ \t\r\n]*(-?)%\}/y;
const RAW_END = /\{%(-?)[ \t\r\n]*endraw[ \t\r\n]*(-?)%\}/g;
const BLANKS = /[ \t\r\n\f]*/y;
const WORD = /(\d+\.\d*)|(\d+)|([A-Za-z_]\w*)|\.\.\.|\?[.[]|\/\/|\*\*|[=!<>]=|[-+*/%~|<>=.,:()[\]{}]/y;
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", "\\": "\\", "/": "/", '"': '"', "'": "'" };

export function refuseSyntax(source: string, offset: number, reason: string): never {
  const lines = source.slice(0, offset).split("\n");
  const column = `column ${(lines.at(-1) as string).length + 1}`;
  const place = source.includes("\n") ? `line ${lines.length}, ${column}` : column;
  return refuse(`${reason} at its ${place}`, "Text that is no template belongs between {% raw %} and {% endraw %}");
}

export function tokenize(source: string, budget: Budget, version: 1 | 2): Token[] {
  return new Lexer(source, budget, version).run();
}

class Lexer {
  private readonly tokens: Token[] = [];
  private offset = 0;
  private trimNext = false;

  constructor(
    private readonly source: string,
    private readonly budget: Budget,
    private readonly version: 1 | 2,
  ) {}

  run(): Token[] {
    for (let from = 0; ; from = this.offset) {
      const tag = this.match(TAG_START);
      this.addText(this.source.slice(from, tag?.index), tag?.[2] === "-");
      if (!tag) return this.tokens;
      const raw = tag[1] === "%" && this.match(RAW_START);
      if (raw) this.readRaw(raw[1] === "-");
      else if (tag[1] === "#") this.skipComment();
      else if (tag[1] === "%") this.readTag("block", "%}");
      else this.readTag("variable", "}}");
    }
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.source);
    if (found) this.offset = pattern.lastIndex;
    return found;
  }

  private add(type: Token["type"], value: string, offset = this.offset): void {
    this.budget.spend(4 * STEP);
    this.tokens.push({ type, value, offset });
  }

  /** A `-` trims the first text that follows it, even with a comment between them. */
  private addText(text: string, trimAtEnd: boolean): void {
    if (text === "") return;
    const kept = this.trimNext ? trimStart(text) : text;
    this.add("data", trimAtEnd ? trimEnd(kept) : kept);
    this.trimNext = false;
  }

  private skipComment(): void {
    const end = this.source.indexOf("#}", this.offset);
    if (end < 0) this.fail("a comment is never closed");
    if (this.version === 1) this.trimNext = false;
    this.trimNext ||= end > this.offset && this.source[end - 1] === "-";
    this.offset = end + 2;
  }

  private readRaw(trimAtStart: boolean): void {
    const from = this.offset;
    const end = this.match(RAW_END) ?? this.fail("a raw block is never closed");
    // Since Tera 2, a `-` in a neighbouring tag trims raw text too.
    const exposed = this.version === 2;
    const nextTrims = /^\{[{%#]-/.test(this.source.slice(this.offset, this.offset + 3));
    const trimAtEnd = end[1] === "-" || (exposed && nextTrims);
    this.trimNext = trimAtStart || (exposed && this.trimNext);
    this.addText(this.source.slice(from, end.index), trimAtEnd);
    this.trimNext = end[2] === "-";
  }

  private readTag(kind: "block" | "variable", closer: string): void {
    this.add(`${kind}-start`, "");
    for (let openBraces = 0; ; ) {
      this.match(BLANKS);
      const { source, offset } = this;
      this.trimNext = source.startsWith(`-${closer}`, offset);
      if (this.trimNext || (source.startsWith(closer, offset) && (openBraces <= 0 || kind === "block"))) {
        this.add(`${kind}-end`, "");
        this.offset += this.trimNext ? 3 : 2;
        return;
      }
      if (offset >= source.length) this.fail(`expected ${closer}`);
      if ("\"'`".includes(source.charAt(offset))) this.add("string", this.readString(), offset);
      else {
        const [text, float, int, symbol] = this.match(WORD) ?? this.fail("there is an unexpected character");
        this.add(float ? "float" : int ? "int" : symbol ? "symbol" : "operator", text, offset);
        openBraces += Number(text === "{") - Number(text === "}");
      }
    }
  }

  private readString(): string {
    const { source, offset } = this;
    const hasEscapes = this.version === 2;
    let end = offset + 1;
    while (end < source.length && source[end] !== source[offset]) end += hasEscapes && source[end] === "\\" ? 2 : 1;
    if (end >= source.length) this.fail("a string is never closed");
    const unescaped = (_: string, letter: string) => ESCAPES[letter] ?? this.fail("a string has an unknown \\ escape");
    const written = source.slice(offset + 1, end);
    const text = hasEscapes ? written.replace(/\\(.)/gs, unescaped) : written;
    this.offset = end + 1;
    return text;
  }

  private fail(reason: string): never {
    return refuseSyntax(this.source, this.offset, reason);
  }
}
