import { display } from "./display.ts";
import { refuse } from "./errors.ts";
import { power } from "./power.ts";
import { compare, contains, equals, fitsInteger, isKey, isNumeric, kindOf, type Value } from "./values.ts";

type Arithmetic = "+" | "-" | "*" | "/" | "//" | "%" | "**";
export type Operator = Arithmetic | "~" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "in";

export function applyOperator(operator: Operator, left: Value, right: Value): Value {
  switch (operator) {
    case "~":
      return display(left) + display(right);
    case "in":
      return contains(right, left);
    case "==":
      return equals(left, right);
    case "!=":
      return !equals(left, right);
    case "<":
      return compare(left, right) < 0;
    case "<=":
      return compare(left, right) <= 0;
    case ">":
      return compare(left, right) > 0;
    case ">=":
      return compare(left, right) >= 0;
    default:
      return calculate(operator, left, right);
  }
}

export function negate(value: Value): Value {
  if (!isNumeric(value)) refuse(`- needs a number, not ${kindOf(value)}`);
  return typeof value === "bigint" ? checked(-value) : -value;
}

function calculate(operator: Arithmetic, left: Value, right: Value): Value {
  if (!isNumeric(left) || !isNumeric(right)) {
    const remedy = "Join strings with ~, or make a number with | int";
    refuse(`${operator} needs two numbers, not ${kindOf(left)} and ${kindOf(right)}`, remedy);
  }
  if (["/", "//", "%"].includes(operator) && Number(right) === 0) refuse("it divides by zero");
  if (typeof left === "number" || typeof right === "number" || operator === "/" || (operator === "**" && right < 0)) {
    return ON_FLOATS[operator](Number(left), Number(right));
  }
  return checked(ON_INTEGERS[operator](left, right));
}

function checked(value: bigint): bigint {
  return fitsInteger(value) ? value : refuseOverflow();
}

function refuseOverflow(): never {
  return refuse("a result does not fit in a 128-bit integer");
}

// Division is Euclidean: a remainder is never negative.
const ON_INTEGERS: Record<Exclude<Arithmetic, "/">, (a: bigint, b: bigint) => bigint> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "//": (a, b) => (a - ON_INTEGERS["%"](a, b)) / b,
  "%": (a, b) => (a % b < 0 ? (a % b) + (b < 0 ? -b : b) : a % b),
  "**": (a, b) => (b >= 2 ** 32 || (b > 127 && a * a > 1) ? refuseOverflow() : a ** b),
};

const ON_FLOATS: Record<Arithmetic, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "//": (a, b) => Math.trunc(a / b) - (a % b < 0 ? Math.sign(b) : 0),
  "%": (a, b) => (a % b < 0 ? (a % b) + Math.abs(b) : a % b),
  "**": power,
};

/** `target[index]`. What is not there is undefined, which is an error only once it is printed or looked into. */
export function itemAt(target: Value, index: Value): Value {
  if (index === undefined) refuse("an index is undefined");
  if (target instanceof Map) return isKey(index) ? target.get(index) : refuse(`${kindOf(index)} cannot be a key`);
  if (typeof target !== "string" && !Array.isArray(target)) return undefined;
  if (typeof index !== "bigint") refuse(`an index must be an integer, not ${kindOf(index)}`);
  return (typeof target === "string" ? [...target] : target).at(Number(index));
}

/** `target[start:stop:step]`, by Python's rules; none leaves a bound out. */
export function sliceOf(target: Value, bounds: Value[]): Value {
  if (typeof target === "string") return (sliceOf([...target], bounds) as string[]).join("");
  if (!Array.isArray(target)) refuse(`${kindOf(target)} cannot be sliced`);
  const [start, stop, step = 1] = bounds.map((bound) => {
    if (bound === null) return undefined;
    return typeof bound === "bigint" ? Number(bound) : refuse(`a slice needs integers, not ${kindOf(bound)}`);
  });
  if (step === 0) refuse("the step of a slice is zero");
  const [low, high] = step > 0 ? [0, target.length] : [-1, target.length - 1];
  const place = (bound: number | undefined, fallback: number) =>
    bound === undefined ? fallback : Math.min(high, Math.max(low, bound < 0 ? bound + target.length : bound));
  const end = place(stop, step > 0 ? high : low);
  const items: Value[] = [];
  for (let index = place(start, step > 0 ? low : high); step > 0 ? index < end : index > end; index += step) {
    items.push(target[index]);
  }
  return items;
}
