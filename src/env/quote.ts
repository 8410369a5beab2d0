/** One word for sh, bash and zsh that stands for exactly `text`. */
export function quotePosix(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
