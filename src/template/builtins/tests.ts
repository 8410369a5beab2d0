import { contains, TYPE_TESTS } from "../values.ts";
import {
  anyArgument,
  type Builtins,
  type Call,
  FLOAT,
  INTEGER,
  input,
  onText,
  required,
  STRICT_INTEGER,
  STRING,
  type Type,
} from "./call.ts";
import { matchesRequirement } from "./versions.ts";

export const VALUE_TESTS: Builtins = {
  ...Object.fromEntries(Object.entries(TYPE_TESTS).map(([name, test]) => [name, (call: Call) => test(call.input)])),
  odd: (call) => input(call, STRICT_INTEGER) % 2n !== 0n,
  even: (call) => input(call, STRICT_INTEGER) % 2n === 0n,
  divisible_by(call) {
    input(call, FLOAT);
    return isDivisible(call, STRICT_INTEGER);
  },
  divisibleby: (call) => isDivisible(call, INTEGER),
  starting_with: onText((text, call) => text.startsWith(required(call, "pat", STRING))),
  ending_with: onText((text, call) => text.endsWith(required(call, "pat", STRING))),
  containing(call) {
    const part = typeof call.input === "string" ? required(call, "pat", STRING) : anyArgument(call, "pat");
    return contains(call.input, part);
  },
  semver_matching: onText((version, call) => matchesRequirement(version, required(call, "requirement", STRING))),
};

function isDivisible(call: Call, type: Type<bigint>): boolean {
  const divisor = required(call, "divisor", INTEGER);
  return divisor !== 0n && input(call, type) % divisor === 0n;
}
