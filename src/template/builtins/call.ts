import type { TemplateContext } from "../context.ts";
import { refuse } from "../errors.ts";
import type { Budget } from "../limits.ts";
import { fitsInteger, isNumeric, kindOf, type Value, type ValueMap } from "../values.ts";

/** One use of a function, filter or test. */
export interface Call {
  name: string;
  /** What is filtered or tested. */
  input: Value;
  /** Refuses an undefined input by its name. */
  refuseUndefinedInput?: () => never;
  args: ReadonlyMap<string, Value>;
  context: TemplateContext;
  budget: Budget;
}

export type Builtins = Record<string, (call: Call) => Value>;

/** What a builtin takes. `convert` gives `undefined` for a value of another type. */
export interface Type<Converted> {
  name: string;
  convert(value: Value): Converted | undefined;
}

export const STRING: Type<string> = {
  name: "a string",
  convert: (value) => (typeof value === "string" ? value : undefined),
};
export const BOOL: Type<boolean> = {
  name: "a bool",
  convert: (value) => (typeof value === "boolean" ? value : undefined),
};
export const ARRAY: Type<Value[]> = {
  name: "an array",
  convert: (value) => (Array.isArray(value) ? value : undefined),
};
export const MAP: Type<ValueMap> = {
  name: "a map",
  convert: (value) => (value instanceof Map ? value : undefined),
};
export const FLOAT: Type<number> = {
  name: "a number",
  convert: (value) => (isNumeric(value) ? Number(value) : undefined),
};
export const STRICT_INTEGER: Type<bigint> = {
  name: "an integer",
  convert: (value) => (typeof value === "bigint" ? value : undefined),
};
/** A float passes if it is whole. */
export const INTEGER: Type<bigint> = {
  name: "an integer",
  convert(value) {
    const whole = Number.isInteger(value) ? BigInt(value as number) : value;
    return typeof whole === "bigint" && fitsInteger(whole) ? whole : undefined;
  },
};
export const COUNT: Type<number> = {
  name: "an integer that is not negative",
  convert(value) {
    const whole = INTEGER.convert(value);
    return whole !== undefined && whole >= 0 && whole < 2n ** 64n ? Number(whole) : undefined;
  },
};

export function input<Converted>(call: Call, type: Type<Converted>): Converted {
  return type.convert(call.input) ?? refuseInput(call, `${call.name} takes ${type.name}, not ${kindOf(call.input)}`);
}

export function refuseInput(call: Call, reason: string): never {
  if (call.input === undefined) call.refuseUndefinedInput?.();
  return refuse(reason);
}

export function anyArgument(call: Call, name: string): Value {
  return call.args.has(name) ? call.args.get(name) : refuse(`${call.name} needs the argument ${name}`);
}

export function required<Converted>(call: Call, name: string, type: Type<Converted>): Converted {
  const value = anyArgument(call, name);
  return type.convert(value) ?? refuse(`${name} of ${call.name} must be ${type.name}, not ${kindOf(value)}`);
}

export function optional<Converted>(call: Call, name: string, type: Type<Converted>): Converted | undefined {
  return call.args.has(name) ? required(call, name, type) : undefined;
}

/** A filter or test of strings. */
export function onText(apply: (text: string, call: Call) => Value): (call: Call) => Value {
  return (call) => apply(input(call, STRING), call);
}
