import { STEP } from "../limits.ts";
import { SPACE } from "../whitespace.ts";
import { type Builtins, type Call, onText } from "./call.ts";

export const CASE_FILTERS: Builtins = {
  lower: onText((text) => text.toLowerCase()),
  upper: onText((text) => text.toUpperCase()),
  capitalize: onText((text) => capitalized(text, (rest) => rest.toLowerCase())),
  title: onText(title),
  kebabcase: joinWords("-", lowerWord),
  snakecase: joinWords("_", lowerWord),
  shoutykebabcase: joinWords("-", (word) => word.toUpperCase()),
  shoutysnakecase: joinWords("_", (word) => word.toUpperCase()),
  uppercamelcase: joinWords("", (word) => capitalized(word, lowerWord)),
  lowercamelcase: joinWords("", (word, index) => (index === 0 ? lowerWord(word) : capitalized(word, lowerWord))),
};

function capitalized(text: string, lower: (rest: string) => string): string {
  const [first = ""] = text;
  return first.toUpperCase() + lower(text.slice(first.length));
}

/** Letter by letter, so a capital sigma never takes its final form. */
function lowerLetters(text: string): string {
  return text.replaceAll("Σ", "σ").toLowerCase();
}

function lowerWord(word: string): string {
  return lowerLetters(word.replace(/Σ$/, "ς"));
}

/** A word starts after white space, or after any ASCII punctuation but the apostrophe. */
function title(text: string, { budget }: Call): string {
  budget.spend(text.length * STEP);
  const separator = `${SPACE}!-&(-/:-@\\[-\`{-~`;
  return text.replace(new RegExp(`[^${separator}'][^${separator}]*`, "gu"), (word) => capitalized(word, lowerLetters));
}

function joinWords(separator: string, convert: (word: string, index: number) => string) {
  return onText((text, { budget }) => {
    budget.spend(text.length * STEP);
    const runs = text.match(/[\p{Alphabetic}\p{N}]+/gu) ?? [];
    return runs.flatMap(splitHumps).map(convert).join(separator);
  });
}

/** `XMLHttp2Request` is `XML`, `Http2` and `Request`: a digit goes with the case of the letter before it. */
function splitHumps(run: string): string[] {
  const caseOf = (letter = "") => (/\p{Lowercase}/u.test(letter) ? "lower" : /\p{Uppercase}/u.test(letter) && "upper");
  const letters = [...run];
  const words: string[] = [];
  let word = "";
  let before: ReturnType<typeof caseOf> = false;
  for (const [index, letter] of letters.entries()) {
    const own = caseOf(letter);
    if (own === "upper" && (before === "lower" || (before === "upper" && caseOf(letters[index + 1]) === "lower"))) {
      words.push(word);
      word = "";
    }
    word += letter;
    before = own || before;
  }
  return [...words, word];
}
