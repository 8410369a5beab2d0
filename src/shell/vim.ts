import { quoteWithHexBytes } from "./escape.ts";
import type { Target } from "./target.ts";

/** Plain text reads best, and means the same in single quotes whatever Vim's options are. */
const quote = (text: string) => (/^[ -&(-~]*$/.test(text) ? `'${text}'` : quoteWithHexBytes(text));

/** One line per variable, since plugins run the output line by line. */
export const target: Target = {
  refuses: () => undefined,
  render: (changes) =>
    [...changes]
      .map(([name, value]) => `call setenv(${quote(name)},${value === undefined ? "v:null" : quote(value)})\n`)
      .join(""),
};
