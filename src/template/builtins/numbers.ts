import { refuse } from "../errors.ts";
import { negate } from "../operators.ts";
import { fitsInteger, type Value } from "../values.ts";
import { trim } from "../whitespace.ts";
import { type Builtins, type Call, FLOAT, INTEGER, input, optional, STRICT_INTEGER, STRING } from "./call.ts";

export const NUMBER_FILTERS: Builtins = {
  int: toInteger,
  float(call) {
    const fallback = optional(call, "default", FLOAT) ?? 0;
    return typeof call.input === "string" ? (parseFloatText(trim(call.input)) ?? fallback) : input(call, FLOAT);
  },
  abs(call) {
    const number = input(call, FLOAT);
    if (typeof call.input === "number") return Math.abs(number);
    return number < 0 ? negate(call.input) : call.input;
  },
  round(call) {
    const number = input(call, FLOAT);
    const method = optional(call, "method", STRING);
    if (method !== undefined && method !== "ceil" && method !== "floor") refuse("method of round is ceil or floor");
    const scale = Number(`1e${optional(call, "precision", INTEGER) ?? 0}`);
    return (method ? Math[method] : roundAwayFromZero)(number * scale) / scale;
  },
  pluralize(call) {
    const count = input(call, STRICT_INTEGER);
    const [singular = "", plural = "s"] = [optional(call, "singular", STRING), optional(call, "plural", STRING)];
    return count === 1n || count === -1n ? singular : plural;
  },
};

function roundAwayFromZero(number: number): number {
  return number < 0 ? -Math.round(-number) : Math.round(number);
}

function parseFloatText(text: string): number | undefined {
  if (/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text)) return Number(text);
  if (/^[-+]?inf(inity)?$/i.test(text)) return Number(`${text.startsWith("-") ? "-" : ""}Infinity`);
  return /^[-+]?nan$/i.test(text) ? Number.NaN : undefined;
}

const BASE_PREFIXES: Record<number, RegExp> = { 2: /^(0b)+/, 8: /^(0o)+/, 16: /^(0x)+/ };
const LARGEST = 2n ** 127n - 1n;

/** Text that is no number gives `default`, or 0. */
function toInteger(call: Call): Value {
  const fallback = optional(call, "default", INTEGER) ?? 0n;
  const base = Number(optional(call, "base", INTEGER) ?? 10);
  if (base < 2 || base > 36) refuse("base of int must be from 2 to 36");
  if (typeof call.input === "number" && !Number.isInteger(call.input)) {
    refuse("int takes no float with a fraction", "Put | round before it");
  }
  if (typeof call.input !== "string") return input(call, INTEGER);
  const text = trim(call.input).replace(BASE_PREFIXES[base] ?? "", "");
  const float = text.includes(".") ? parseFloatText(text) : undefined;
  if (float === undefined) return parseIntegerText(text, base) ?? fallback;
  if (Math.abs(float) < 2 ** 127) return BigInt(Math.trunc(float));
  return float > 0 ? LARGEST : -LARGEST - 1n;
}

function parseIntegerText(text: string, base: number): bigint | undefined {
  if (!/^[-+]?[0-9a-z]+$/i.test(text)) return undefined;
  const sign = text.startsWith("-") ? -1n : 1n;
  let value = 0n;
  for (const letter of text.replace(/^[-+]?0*/, "")) {
    const digit = Number.parseInt(letter, base);
    if (Number.isNaN(digit)) return undefined;
    value = value * BigInt(base) + sign * BigInt(digit);
    if (!fitsInteger(value)) return undefined;
  }
  return value;
}
