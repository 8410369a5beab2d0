import { literalOf, type Piece } from "./words.ts";

export type BracketTest =
  { operator: string; operands: Piece[][]; negated: boolean } | { operator: "-a" | "-o"; alternatives: BracketTest[] };

/** The meaning of the arguments of `[` or `test`; `undefined` where it would take their values to tell. */
export function parseBracketTest(name: string, args: readonly Piece[][]): BracketTest | undefined {
  if (name === "[" && literalOf(args.at(-1) ?? []) !== "]") return undefined;
  return parseWords(name === "[" ? args.slice(0, -1) : args);
}

function parseWords(words: readonly Piece[][]): BracketTest | undefined {
  const texts = words.map(literalOf);
  for (const operator of ["-o", "-a"] as const) {
    const at = texts.indexOf(operator, 1);
    if (at < 0 || words.length < 5) continue;
    const [left, right] = [parseWords(words.slice(0, at)), parseWords(words.slice(at + 1))];
    return left && right && { operator, alternatives: [left, right] };
  }
  const [first, second, third] = words;
  if (first && !second) return { operator: "-n", operands: [first], negated: false };
  if (first && third && words.length === 3 && /^([!=]?=|[<>]|-\w\w)$/.test(texts[1] ?? "")) {
    return { operator: texts[1] as string, operands: [first, third], negated: false };
  }
  if (texts[0] === "!") {
    const inner = parseWords(words.slice(1));
    return inner && "negated" in inner ? { ...inner, negated: !inner.negated } : undefined;
  }
  return second && !third && /^-\w$/.test(texts[0] ?? "")
    ? { operator: texts[0] as string, operands: [second], negated: false }
    : undefined;
}
