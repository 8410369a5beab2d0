import { display, displayInside, plainDecimal } from "../display.ts";
import { refuse } from "../errors.ts";
import { isKey, isNumeric, kindOf, type Value } from "../values.ts";
import { BOOL, type Builtins, type Call, COUNT, input, optional, required, STRING } from "./call.ts";

export const FORMAT_FILTERS: Builtins = { format, filesize_format: fileSize, filesizeformat: fileSize };

const SPEC = /^(?:([^{}])?([<^>]))?([-+])?#?(0)?(\d+)?(?:\.(\d+))?(\?)?$/u;

/** Rust's `{:spec}`, without the number bases and exponents that mise refuses too. */
function format(call: Call): Value {
  const [, fill = " ", align, sign, zeros, widthText = "0", digits, debug] =
    SPEC.exec(required(call, "spec", STRING)) ??
    refuse("spec of format is not of the form [[fill]align][+][0][width][.precision][?]");
  const [width, precision] = [Number(widthText), digits === undefined ? undefined : Number(digits)];
  if (Math.max(width, precision ?? 0) > 100) refuse("spec of format holds a number above 100");
  const value = call.input;
  if (!isKey(value) && !isNumeric(value)) refuse(`format cannot take ${kindOf(value)}`);
  if (debug && typeof value === "string") return displayInside(value);
  if (!isNumeric(value)) return pad([...String(value)].slice(0, precision).join(""), width, fill, align ?? "<");
  let text = display(value);
  if (typeof value === "number" && precision !== undefined) text = fixed(value, precision);
  else if (typeof value === "number" && !debug) text = plainDecimal(value);
  if (sign === "+" && !/^[-N]/.test(text)) text = `+${text}`;
  if (!zeros || align) return pad(text, width, fill, align ?? ">");
  return text.replace(/^[-+]?/, (lead) => lead + "0".repeat(Math.max(0, width - text.length)));
}

function pad(text: string, width: number, fill: string, align: string): string {
  const missing = Math.max(0, width - [...text].length);
  const before = align === "<" ? 0 : align === ">" ? missing : missing >> 1;
  return fill.repeat(before) + text + fill.repeat(missing - before);
}

/** Like `toFixed`, but an exact tie goes to the even digit, and a large number gets no exponent. */
function fixed(value: number, precision: number): string {
  if (!Number.isFinite(value)) return plainDecimal(value);
  if (value < 0 || Object.is(value, -0)) return `-${fixed(-value, precision)}`;
  if (value >= 1e21) return BigInt(value) + (0).toFixed(precision).slice(1);
  const isTie = (value * 2 ** (precision + 1)) % 2 === 1 && precision < 100;
  const roundedDown = isTie ? value.toFixed(precision + 1).replace(/\.?5$/, "") : "";
  return /[02468]$/.test(roundedDown) ? roundedDown : value.toFixed(precision);
}

function fileSize(call: Call): Value {
  const binary = optional(call, "binary", BOOL) ?? true;
  const units = (binary ? "B KiB MiB GiB TiB PiB EiB" : "B kB MB GB TB PB EB").split(" ");
  const factor = binary ? 1024 : 1000;
  let size = input(call, COUNT);
  let unit = 0;
  for (; size >= factor; unit++) size /= factor;
  return `${fixed(size, Number.isInteger(size) ? 0 : 2)} ${units[unit]}`;
}
