import { refuse } from "../errors.ts";
import { compare } from "../values.ts";

const NUMBERS = /^(0|[1-9]\d{0,8})(\.(0|[1-9]\d{0,8})){0,2}$/;

/**
 * mise's requirements are not npm's ranges: there is one operator, `1.2` is less than `1.2.0`, and `^` and `~` hold
 * only between versions of the same form. What is not plain numbers is refused rather than guessed.
 */
export function matchesRequirement(version: string, requirement: string): boolean {
  if (requirement === "*") return true;
  const [, operator, wanted = ""] = /^([<>]=?|[=^~])(.*)$/s.exec(requirement) ?? [];
  if (!NUMBERS.test(wanted)) refuse("requirement of semver_matching is *, or one of = < <= > >= ^ ~ before a version");
  if (!NUMBERS.test(version)) refuse("semver_matching takes a version of one to three numbers");
  const [have, want] = [version, wanted].map((text) => text.split(".").map(BigInt)) as [bigint[], bigint[]];
  const order = compare(have, want);
  if (operator !== "^" && operator !== "~") return (operator as string).includes(order < 0 ? "<" : order ? ">" : "=");
  if (have.length !== 3 || want.length !== 3)
    refuse(`semver_matching with ${operator} needs versions of three numbers`);
  const fixedParts = operator === "~" ? 2 : want.findIndex((part) => part > 0) + 1 || 3;
  return order >= 0 && compare(have.slice(0, fixedParts), want.slice(0, fixedParts)) === 0;
}
