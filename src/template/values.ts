// Tera's values. Integers are bigints and floats are numbers; `null` is none. A map is never a plain object, so no
// JavaScript property can show through.
import { encodeBytes } from "../env/bytes.ts";
import { refuse } from "./errors.ts";

export type Key = string | bigint | boolean;
export type ValueMap = Map<Key, Value>;
export type Value = undefined | null | Key | number | Value[] | ValueMap;
export type Numeric = bigint | number;

export function isNumeric(value: Value): value is Numeric {
  return typeof value === "bigint" || typeof value === "number";
}

export function isKey(value: Value): value is Key {
  return typeof value === "string" || typeof value === "bigint" || typeof value === "boolean";
}

/** Behind tests such as `is string`, and the types of a component's parameters. */
export const TYPE_TESTS: Record<string, (value: Value) => boolean> = {
  defined: (value) => value !== undefined,
  undefined: (value) => value === undefined,
  none: (value) => value === null,
  bool: (value) => typeof value === "boolean",
  string: (value) => typeof value === "string",
  integer: (value) => typeof value === "bigint",
  float: (value) => typeof value === "number",
  number: isNumeric,
  array: Array.isArray,
  map: (value) => value instanceof Map,
  object: (value) => value instanceof Map,
  iterable: (value) => typeof value === "string" || (typeof value === "object" && value !== null),
};

export function fitsInteger(value: bigint): boolean {
  return BigInt.asIntN(128, value) === value;
}

/** The type as a message names it. */
export function kindOf(value: Value): string {
  if (value === undefined) return "an undefined value";
  if (value === null) return "none";
  if (typeof value === "object") return Array.isArray(value) ? "an array" : "a map";
  if (typeof value === "string") return "a string";
  if (typeof value === "boolean") return "a bool";
  return typeof value === "bigint" ? "an integer" : "a float";
}

export function isTruthy(value: Value): boolean {
  if (Array.isArray(value)) return value.length > 0;
  if (value instanceof Map) return value.size > 0;
  return Boolean(value) || Number.isNaN(value);
}

/** In the order of their keys, which is how Tera prints a map. Its loops take them in a random order. */
export function entriesOf(map: ValueMap): [Key, Value][] {
  const rank = (key: Key) => ["boolean", "bigint", "string"].indexOf(typeof key);
  return [...map].sort(([a], [b]) => rank(a) - rank(b) || compare(a, b));
}

export function equals(left: Value, right: Value): boolean {
  if (isNumeric(left) && isNumeric(right)) return compare(left, right) === 0;
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((item, index) => equals(item, right[index]));
  }
  if (left instanceof Map && right instanceof Map) {
    return left.size === right.size && [...left].every(([key, item]) => right.has(key) && equals(item, right.get(key)));
  }
  return left === right;
}

export function compare(left: Value, right: Value): number {
  if (isNumeric(left) && isNumeric(right)) {
    if (Number.isNaN(left) || Number.isNaN(right)) return Number(Number.isNaN(left)) - Number(Number.isNaN(right));
    return left < right ? -1 : Number(left > right);
  }
  if (typeof left === "string" && typeof right === "string") return compareBytes(left, right);
  if (typeof left === "boolean" && typeof right === "boolean") return Number(left) - Number(right);
  if (Array.isArray(left) && Array.isArray(right)) {
    for (let index = 0; index < Math.min(left.length, right.length); index++) {
      const order = compare(left[index], right[index]);
      if (order !== 0) return order;
    }
    return left.length - right.length;
  }
  if (left === right && (left === null || left === undefined)) return 0;
  return refuse(`${kindOf(left)} cannot be compared with ${kindOf(right)}`);
}

/** Without surrogates, JavaScript's order is that of the bytes. */
function compareBytes(left: string, right: string): number {
  if (/[\ud800-\udfff]/.test(left + right)) return encodeBytes(left).compare(encodeBytes(right));
  return left < right ? -1 : Number(left > right);
}

export function contains(container: Value, item: Value): boolean {
  if (typeof container === "string") return typeof item === "string" && container.includes(item);
  if (Array.isArray(container)) return container.some((member) => equals(member, item));
  if (container instanceof Map) return isKey(item) && container.has(item);
  return refuse(`nothing can be looked for in ${kindOf(container)}`);
}

export function fromJson(data: unknown): Value {
  if (typeof data === "number" && Number.isInteger(data)) return BigInt(data);
  if (typeof data !== "object" || data === null) return data as Value;
  if (Array.isArray(data)) return data.map(fromJson);
  return new Map(Object.entries(data).map(([key, item]) => [key, fromJson(item)]));
}
