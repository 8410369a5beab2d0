export const MAX_LINE_LENGTH = 1024 * 1024;

/** One entry to be read: the file's text and where the entry's value starts in it. */
export interface Cursor {
  text: string;
  start: number;
  /** The end of the line on which the value starts. */
  lineEnd: number;
  /** A variable's value, by the dialect's order of precedence. */
  resolve(name: string): string | undefined;
  /** The value that an earlier entry of this file gave. */
  earlier(name: string): string | undefined;
}

/** A reader that refuses an entry gives `undefined` instead. */
export interface Value {
  value: string;
  /** The end of the entry's last line. */
  end: number;
}

const BLANKS_THEN_END = /[ \t\f\r]*(?:#|\n|$)/y;

/** Whether nothing but blanks and a comment follow on the line. */
export function endsEntry(text: string, at: number): boolean {
  BLANKS_THEN_END.lastIndex = at;
  return BLANKS_THEN_END.test(text);
}

/** The quote that closes the one at the cursor, on any line, if it is also the end of the entry. */
export function closingQuote({ text, start }: Cursor): number | undefined {
  let at = start + 1;
  while (at < text.length && text[at] !== text[start]) at += text[at] === "\\" ? 2 : 1;
  return at < text.length && endsEntry(text, at + 1) ? at : undefined;
}
