import { parseToml } from "../toml.ts";
import { type KeyPath, TomlPlaces } from "../toml-places.ts";
import type { Tree } from "./tree.ts";

export function readToml(text: string, file: string): Tree {
  const places = new TomlPlaces(text, file);
  const convert = (value: unknown, path: KeyPath): Tree => {
    if (typeof value === "string") return { kind: "string", text: value };
    if (typeof value === "bigint") return { kind: "integer", text: String(value) };
    if (typeof value === "number") return { kind: "float", text: String(value) };
    if (typeof value === "boolean") return { kind: "boolean", text: String(value) };
    if (value instanceof Date) return { kind: "date", text: value.toISOString() };
    if (Array.isArray(value))
      return { kind: "list", items: value.map((item, index) => convert(item, [...path, index])) };
    const entries = Object.entries(value as object);
    return {
      kind: "table",
      fields: entries.map(([key, item]) => ({
        key,
        value: convert(item, [...path, key]),
        line: places.of([...path, key])?.line,
      })),
    };
  };
  return convert(parseToml(text, file, { integersAsBigInt: true }), []);
}
