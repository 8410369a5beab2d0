import { entriesOf, type Value } from "./values.ts";

/** A value as Tera prints it. */
export function display(value: Value): string {
  if (value === undefined || value === null) return "";
  if (typeof value === "number") return displayFloat(value);
  if (typeof value !== "object") return String(value);
  if (Array.isArray(value)) return `[${value.map(displayInside).join(", ")}]`;
  const entries = entriesOf(value).map(([key, item]) => `${displayInside(key)}: ${displayInside(item)}`);
  return `{${entries.join(", ")}}`;
}

const ESCAPES: Record<string, string> = { "\0": "0", "\t": "t", "\n": "n", "\r": "r", '"': '"', "\\": "\\" };

/** A value as it is printed inside an array or a map, where strings are quoted. */
export function displayInside(value: Value): string {
  if (typeof value !== "string") return display(value);
  const escaped = value.replace(/["\\]|(?! )[\p{C}\p{Z}\p{Grapheme_Extend}]/gu, (character) => {
    return `\\${ESCAPES[character] ?? `u{${character.codePointAt(0)?.toString(16)}}`}`;
  });
  return `"${escaped}"`;
}

function displayFloat(value: number): string {
  const size = Math.abs(value);
  if (!Number.isFinite(value)) return plainDecimal(value);
  if (size >= 1e16 || (size > 0 && size < 1e-4)) return value.toExponential().replace("+", "");
  return Number.isInteger(value) ? `${plainDecimal(value)}.0` : plainDecimal(value);
}

/** The shortest digits that stand for a float, with neither an exponent nor a needless `.0`. */
export function plainDecimal(value: number): string {
  if (Number.isNaN(value)) return "NaN";
  if (value < 0 || Object.is(value, -0)) return `-${plainDecimal(-value)}`;
  if (value === Number.POSITIVE_INFINITY) return "inf";
  const [mantissa = "", exponent] = String(value).split("e");
  if (exponent === undefined) return mantissa;
  const digits = mantissa.replace(".", "");
  return value < 1 ? `0.${"0".repeat(-Number(exponent) - 1)}${digits}` : digits.padEnd(Number(exponent) + 1, "0");
}
