/** One word for sh, bash and zsh that stands for exactly `text`. */
export function quotePosix(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * One word that survives `eval $(...)` without quotes, which turns each run of blanks into one space. `plain` quotes
 * text, and `escaped` makes a word of `\xNN` escapes.
 */
export function quoteUnsplittable(
  text: string,
  plain: (text: string) => string,
  escaped: (escapes: string) => string,
): string {
  const inHex = (blank: string) => `\\x${blank.charCodeAt(0).toString(16).padStart(2, "0")}`;
  const pieces = text.split(/([ \t\n]{2,}|[\t\n])/);
  const words = pieces.map((piece, index) =>
    index % 2 ? escaped(piece.replace(/./gs, inHex)) : piece && plain(piece),
  );
  return words.join("") || plain("");
}
