import { display, displayInside } from "../display.ts";
import { refuse } from "../errors.ts";
import { compare, entriesOf, equals, isKey, isTruthy, type Key, kindOf, type Value } from "../values.ts";
import {
  ARRAY,
  anyArgument,
  BOOL,
  type Builtins,
  type Call,
  COUNT,
  INTEGER,
  input,
  MAP,
  optional,
  refuseInput,
  required,
  STRING,
} from "./call.ts";
import { joinChecked } from "./text.ts";

export const COLLECTION_FILTERS: Builtins = {
  default(call) {
    const fallback = anyArgument(call, "value");
    const missing = optional(call, "boolean", BOOL) ? !isTruthy(call.input) : call.input === undefined;
    return missing ? fallback : call.input;
  },
  length(call) {
    const { input } = call;
    if (input instanceof Map) return BigInt(input.size);
    return BigInt((itemsOf(call) ?? refuseInput(call, `${kindOf(input)} has no length`)).length);
  },
  reverse(call) {
    const { input } = call;
    const reversed = (itemsOf(call) ?? refuseInput(call, `${kindOf(input)} cannot be reversed`)).toReversed();
    return typeof input === "string" ? reversed.join("") : reversed;
  },
  first: (call) => itemOrEmpty(itemsOf(call) ?? [], 0),
  last: (call) => itemOrEmpty(itemsOf(call) ?? [], -1),
  nth: (call) => itemOrEmpty(input(call, ARRAY), required(call, "n", COUNT)),
  join: (call) => joinChecked(input(call, ARRAY).map(display), optional(call, "sep", STRING) ?? ""),
  slice(call) {
    const [start, end] = [optional(call, "start", INTEGER), optional(call, "end", INTEGER)];
    return input(call, ARRAY).slice(Number(start ?? 0), Number(end ?? Number.POSITIVE_INFINITY));
  },
  concat: (call) => input(call, ARRAY).concat(anyArgument(call, "with")),
  map(call) {
    const found = input(call, ARRAY).map(reader(call, required(call, "attribute", STRING)));
    return found.filter((value) => value !== undefined && value !== null);
  },
  filter(call) {
    const read = reader(call, required(call, "attribute", STRING));
    const matches = (value: Value) =>
      call.args.has("value") ? equals(value, call.args.get("value")) : isTruthy(value);
    return input(call, ARRAY).filter((item) => read(item) !== undefined && matches(read(item)));
  },
  sort,
  unique,
  group_by: groupBy,
  keys: (call) => entriesOf(input(call, MAP)).map(([key]) => key),
  values: (call) => entriesOf(input(call, MAP)).map(([, value]) => value),
  pairs: (call) => entriesOf(input(call, MAP)),
  get(call) {
    const [map, key] = [input(call, MAP), required(call, "key", STRING)];
    if (map.has(key)) return map.get(key);
    return call.args.has("default") ? call.args.get("default") : refuse("get finds no such key", "Give it a default");
  },
};

function itemsOf({ input, budget }: Call): Value[] | undefined {
  if (typeof input !== "string") return ARRAY.convert(input);
  budget.takeApart(input);
  return [...input];
}

function itemOrEmpty(items: Value[], index: number): Value {
  return items.length > Math.max(index, 0) ? items.at(index) : "";
}

/** Reads a path such as `author.names.0`, in which a number always stands for a place in an array. */
function reader({ budget }: Call, path: string): (item: Value) => Value {
  const steps = path.split(".");
  return (item) => {
    budget.spend(path.length);
    return steps.reduce<Value>((value, step) => {
      return /^\d+$/.test(step) ? ARRAY.convert(value)?.[Number(step)] : MAP.convert(value)?.get(step);
    }, item);
  };
}

function strictReader(call: Call, path: string): (item: Value) => Value {
  const read = reader(call, path);
  return (item) => (read(item) === undefined ? refuse(`${call.name} meets an item without the attribute`) : read(item));
}

/** None goes last. */
function sort(call: Call): Value {
  const path = optional(call, "attribute", STRING);
  const read = path === undefined ? (item: Value) => item : strictReader(call, path);
  const keyed = input(call, ARRAY).map((item) => ({ item, key: read(item) }));
  keyed.sort(({ key: a }, { key: b }) => {
    return a === null || b === null ? Number(a === null) - Number(b === null) : compare(call.budget.pay(a), b);
  });
  return keyed.map(({ item }) => item);
}

/** As in mise, whole items are compared whatever `attribute` says, and by their text unless case matters. */
function unique(call: Call): Value {
  const exact = optional(call, "case_sensitive", BOOL);
  const seen = new Map<string, Value[]>();
  return input(call, ARRAY).filter((item) => {
    const label = exact ? displayInside(item).replace(/-|\.0/g, "") : display(item).toLowerCase();
    const alike = seen.get(label) ?? [];
    if (alike.some((other) => !exact || equals(call.budget.pay(other), item))) return false;
    seen.set(label, [...alike, item]);
    return true;
  });
}

function groupBy(call: Call): Value {
  const items = input(call, ARRAY);
  const groups = new Map<Key, Value[]>();
  if (items.length === 0) return groups;
  const read = strictReader(call, required(call, "attribute", STRING));
  for (const item of items) {
    const key = read(item);
    if (key === null) continue;
    if (!isKey(key)) refuse(`group_by cannot use ${kindOf(key)} as a key`);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(item);
  }
  return groups;
}
