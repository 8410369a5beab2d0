// JSON, YAML and TOML in one shape that keeps what plain objects lose: the order of keys, lines, and kinds of number.
import { EnvloomError, type Origin } from "../../system/errors.ts";

export const MAX_DEPTH = 100;

/** `text` is an integer in decimal, a float as `Number` reads it, or `true` or `false`. */
export interface Scalar {
  kind: "string" | "integer" | "float" | "boolean" | "date" | "null";
  text: string;
}

export interface Field {
  key: string;
  value: Tree;
  line: number | undefined;
}

export interface Table {
  kind: "table";
  fields: Field[];
}

export type Tree = Scalar | Table | { kind: "list"; items: Tree[] };

/** The last value of a key, as with repeated keys everywhere. */
export function fieldOf(tree: Tree | undefined, key: string): Tree | undefined {
  return tree?.kind === "table" ? tree.fields.findLast((field) => field.key === key)?.value : undefined;
}

export function textOf(tree: Tree | undefined): string | undefined {
  return tree && "text" in tree && tree.kind !== "null" ? tree.text : undefined;
}

export function tooDeep(origin: Origin): EnvloomError {
  return new EnvloomError(`the data is nested more than ${MAX_DEPTH} levels deep`, { origin, remedy: "Flatten it" });
}
