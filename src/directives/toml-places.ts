// What the TOML parser does not keep: where each key stands, and how its value was written.

export type KeyPath = readonly (string | number)[];

export interface Place {
  line: number;
  /** Orders keys as in the file; JavaScript objects move integer-like keys to the front. */
  offset: number;
  /** The text of a value that is no table or array. */
  literal?: string;
}

const BLANK = /(?:[\s,]+|#[^\n]*)*/y;
const KEY_PART = /[ \t]*([\w-]+|"(?:[^"\\]|\\.)*"|'[^']*')[ \t]*(\.?)/y;
const LITERAL =
  /"""[^"\\]*(?:(?:\\.|"(?!""))[^"\\]*)*"{3,5}|'''.*?'{3,5}|"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*'|[^,\]}#\n]+/sy;

/** The places of all keys and array items in `text`, which must be valid TOML. */
export class TomlPlaces {
  private readonly places = new Map<string, Place>();
  private readonly lastIndexes = new Map<string, number>();
  private at = 0;
  private line = 1;

  /** `unquote` gives the meaning of a double-quoted key that holds escapes. */
  constructor(
    private readonly text: string,
    private readonly unquote: (key: string) => string,
  ) {
    let table = "";
    while (this.peek() !== undefined) {
      if (text[this.at] === "[") table = this.header();
      else this.pair(table);
    }
  }

  of(path: KeyPath): Place | undefined {
    return this.places.get(path.reduce<string>(child, ""));
  }

  private header(): string {
    const brackets = this.text.startsWith("[[", this.at) ? 2 : 1;
    this.at += brackets;
    const keys = this.keys();
    this.at += brackets;
    return keys.reduce((parent, key, position) => {
      const id = this.note(child(parent, key));
      if (brackets === 2 && position === keys.length - 1)
        this.lastIndexes.set(id, (this.lastIndexes.get(id) ?? -1) + 1);
      const index = this.lastIndexes.get(id);
      return index === undefined ? id : this.note(child(id, index));
    }, "");
  }

  private pair(table: string): void {
    const id = this.keys().reduce((parent, key) => this.note(child(parent, key)), table);
    this.at++;
    this.value(id);
  }

  private value(id: string): void {
    const opening = this.peek();
    if (opening !== "{" && opening !== "[") {
      (this.places.get(id) as Place).literal = this.take(LITERAL)?.[0].trim();
      return;
    }
    this.at++;
    for (let index = 0; !"]}".includes(this.peek() ?? ""); index++) {
      if (opening === "{") this.pair(id);
      else this.value(this.note(child(id, index)));
    }
    this.at++;
  }

  private keys(): string[] {
    const keys: string[] = [];
    for (let more = true; more; ) {
      const [, key = "", dot] = this.take(KEY_PART) ?? [];
      keys.push(/^".*\\/.test(key) ? this.unquote(key) : /^["']/.test(key) ? key.slice(1, -1) : key);
      more = dot === ".";
    }
    return keys;
  }

  private note(id: string): string {
    if (!this.places.has(id)) this.places.set(id, { line: this.line, offset: this.at });
    return id;
  }

  private peek(): string | undefined {
    this.take(BLANK);
    return this.text[this.at];
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (!match) return null;
    this.at = pattern.lastIndex;
    this.line += match[0].split("\n").length - 1;
    return match;
  }
}

function child(parent: string, key: string | number): string {
  return `${parent}\0${key}`;
}
