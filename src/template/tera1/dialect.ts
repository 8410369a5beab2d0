// mise's `tera_v1` setting. Whatever is not listed here as meaning the same, or given its old meaning, is refused.
import { ARRAY, type Builtins, type Call, input, optional, STRING } from "../builtins/call.ts";
import { joinChecked } from "../builtins/text.ts";
import { type Dialect, TERA_2 } from "../dialect.ts";
import { plainDecimal } from "../display.ts";
import { refuse } from "../errors.ts";
import { negate, type Operator } from "../operators.ts";
import { tokenize } from "../syntax/lexer.ts";
import type { BuiltinKind } from "../syntax/tree.ts";
import { isNumeric, type Value } from "../values.ts";
import { Tera1Parser } from "./parser.ts";

const UNCHANGED: Record<BuiltinKind, string> = {
  Function: "exec get_env read_file os arch os_family num_cpus choice haiku range throw",
  Filter: `lower upper capitalize trim_start trim_end replace truncate wordcount addslashes urlencode urlencode_strict
    slugify length reverse first last nth slice concat get abs float pluralize hash hash_file absolute canonicalize
    dirname basename extname file_stem file_size last_modified join_path quote kebabcase shoutykebabcase snakecase
    shoutysnakecase lowercamelcase uppercamelcase`,
  Test: `defined undefined string number object odd even divisibleby starting_with ending_with containing matching dir
    file exists semver_matching`,
};

const filter = (name: string, call: Call) => TERA_2.findBuiltin("Filter", name)(call);

/** Strings have no escapes, but a pattern may spell a line break or a tab. */
function withEscapes(call: Call, argument: string): Call {
  const text = optional(call, argument, STRING)?.replaceAll("\\n", "\n").replaceAll("\\t", "\t");
  return text === undefined ? call : { ...call, args: new Map([[argument, text]]) };
}

const CHANGED: Record<BuiltinKind, Builtins> = {
  Function: {},
  Filter: {
    default: (call) => filter("default", { ...call, input: call.input ?? undefined }),
    safe: (call) => call.input,
    as_str: (call) => display(call.input),
    trim: (call) => filter("trim", { ...call, args: new Map() }),
    trim_start_matches: (call) => filter(call.name, withEscapes(call, "pat")),
    trim_end_matches: (call) => filter(call.name, withEscapes(call, "pat")),
    split: (call) => filter("split", withEscapes(call, "pat")),
    join: (call) =>
      joinChecked(input(call, ARRAY).map(display), optional(withEscapes(call, "sep"), "sep", STRING) ?? ""),
    int: (call) => filter("int", typeof call.input === "number" ? { ...call, input: Math.trunc(call.input) } : call),
    round(call) {
      const args = [...call.args].filter(([, value]) => value !== "common");
      return filter("round", { ...call, args: new Map(args) });
    },
  },
  Test: { iterable: (call) => Array.isArray(call.input) || call.input instanceof Map },
};

function refuseInThisMode(what: string): never {
  return refuse(`${what} is not available with mise's tera_v1 setting`, "Turn that off, and write Tera 2");
}

function display(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(display).join(", ")}]`;
  if (value instanceof Map) return "[object]";
  return typeof value === "number" ? plainDecimal(value) : TERA_2.display(value);
}

function applyOperator(operator: Operator, left: Value, right: Value): Value {
  if (left === undefined || right === undefined) refuse(`an operand of ${operator} is not defined`);
  const hasFloat = [left, right].flat().some((value) => typeof value === "number");
  if (hasFloat && (operator === "~" || (operator === "in" && isNumeric(left))))
    refuseInThisMode(`${operator} on a float`);
  if (operator === "%" && isNumeric(left) && isNumeric(right) && left < 0) {
    return negate(TERA_2.applyOperator("%", -left, right));
  }
  const result = TERA_2.applyOperator(operator, left, right);
  return operator === "/" && Number.isSafeInteger(result) ? BigInt(result as number) : result;
}

export const TERA_1: Dialect = {
  parse: (source, budget) => new Tera1Parser(source, tokenize(source, budget, 1)).parseTemplate(),
  display,
  applyOperator,
  itemAt: (target, index) =>
    typeof target === "string" || Number(index) < 0 ? undefined : TERA_2.itemAt(target, index),
  findBuiltin(kind, name) {
    const current = TERA_2.findBuiltin(kind, name);
    if (UNCHANGED[kind].split(/\s+/).includes(name)) return current;
    return CHANGED[kind][name] ?? refuseInThisMode(`the ${kind.toLowerCase()} ${name}`);
  },
};
