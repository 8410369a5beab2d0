/** The name that was probably meant by a mistyped or shortened one. */
export function guessAmong(given: string, names: string[]): string | undefined {
  const { closest, distance } = require("fastest-levenshtein") as typeof import("fastest-levenshtein");
  const guess = (given.length > 1 && names.find((name) => name.startsWith(given))) || closest(given, names);
  return guess.startsWith(given) || distance(given, guess) <= Math.max(2, given.length / 3) ? guess : undefined;
}
