// Where the tables, keys and values of a valid TOML text stand: for messages that name a line, and for edits that
// change one value and leave the rest alone.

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

/** Where a key or an item of an array is first written. */
export interface Place {
  line: number;
  /** Orders keys as in the file; JavaScript objects move integer-like keys to the front. */
  offset: number;
  /** The text of a value that is no table or array. */
  literal?: string;
  /** By key, or by index in an array. */
  below?: Map<string | number, Place>;
}

const KEY_PART = /[ \t]*([\w-]+|"(?:[^"\\]|\\.)*"|'[^']*')[ \t]*(\.?)/y;
const BARE_VALUE = /[^\s,\]}#]+(?: \d[^\s,\]}#]*)?/y;
const BLANK = /[\s,]+|#[^\n]*/y;
const ESCAPES: Record<string, string> = { b: "\b", t: "\t", n: "\n", f: "\f", r: "\r", e: "\x1b" };

/** In the order in which they open. */
export function outlineOf(text: string): Container[] {
  return new Scan(text).containers;
}

/** The place of the whole document, with all others below it. */
export function placesIn(text: string): Place {
  return new Scan(text).root;
}

/** Not left to smol-toml: sharing it would split the bundle that every load reads. */
function unquote(key: string): string {
  if (!key.startsWith('"')) return key.startsWith("'") ? key.slice(1, -1) : key;
  return key.slice(1, -1).replace(/\\(x.{2}|u.{4}|U.{8}|.)/g, (_, code: string) => {
    return code.length > 1 ? String.fromCodePoint(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code);
  });
}

class Scan {
  readonly containers: Container[] = [];
  readonly root: Place = { line: 1, offset: 0 };
  private at = 0;
  private line = 1;
  private linesCountedTo = 0;

  constructor(private readonly text: string) {
    let section = { container: this.open([], false, 0), place: this.root };
    while (this.peek() !== undefined) {
      if (text[this.at] === "[") section = this.header();
      else this.pair(section.container, section.place);
    }
  }

  private header(): { container: Container; place: Place } {
    const start = this.at;
    const brackets = this.text.startsWith("[[", start) ? 2 : 1;
    this.at += brackets;
    const keys = this.keys();
    this.at += brackets;
    const place = keys.reduce((parent, key, position) => {
      const place = this.note(parent, key);
      const items = place.below?.has(0) ? place.below.size : 0;
      if (brackets === 2 && position === keys.length - 1) return this.note(place, items);
      // A header that leads through an array of tables means the last of them.
      return place.below?.get(items - 1) ?? place;
    }, this.root);
    return { container: this.open(keys, false, start), place };
  }

  private pair(container: Container, parent: Place): void {
    const start = this.at;
    const keys = this.keys();
    const place = keys.reduce((above, key) => this.note(above, key), parent);
    const path = [...container.path, ...keys];
    this.at++;
    this.peek();
    const valueStart = this.at;
    this.value(path, place);
    container.pairs.push({ path, start, valueStart, end: this.at });
  }

  private value(path: string[], place: Place): void {
    const start = this.at;
    const opening = this.text[start];
    if (opening === "{") {
      const table = this.open(path, true, this.at++);
      while (this.peek() !== "}") this.pair(table, place);
      table.end = ++this.at;
    } else if (opening === "[") {
      this.at++;
      for (let index = 0; this.peek() !== "]"; index++) this.value(path, this.note(place, index));
      this.at++;
    } else {
      if (opening === '"' || opening === "'") this.string(opening);
      else this.take(BARE_VALUE);
      place.literal = this.text.slice(start, this.at);
    }
  }

  private string(quote: string): void {
    const { text } = this;
    const delimiter = text.startsWith(quote.repeat(3), this.at) ? quote.repeat(3) : quote;
    this.at += delimiter.length;
    while (!text.startsWith(delimiter, this.at)) this.at += quote === '"' && text[this.at] === "\\" ? 2 : 1;
    // A multi-line string may end in quotes of its own.
    while (text[this.at] === quote) this.at++;
  }

  private keys(): string[] {
    const [, key = "", dot] = this.take(KEY_PART) as RegExpExecArray;
    return [unquote(key), ...(dot ? this.keys() : [])];
  }

  private open(path: string[], inline: boolean, start: number): Container {
    const container = { path, inline, start, end: this.at, pairs: [] };
    this.containers.push(container);
    return container;
  }

  /** Records that `key` stands here, unless it stood somewhere before. */
  private note(parent: Place, key: string | number): Place {
    for (; this.linesCountedTo < this.at; this.linesCountedTo++) {
      if (this.text[this.linesCountedTo] === "\n") this.line++;
    }
    parent.below ??= new Map();
    const place = parent.below.get(key) ?? { line: this.line, offset: this.at };
    parent.below.set(key, place);
    return place;
  }

  /** Skips to the next thing that means something. */
  private peek(): string | undefined {
    while (this.take(BLANK));
    return this.text[this.at];
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }
}
