import { parseToml } from "../toml.ts";
import type { Tree } from "./tree.ts";

export function readToml(text: string, file: string): Tree {
  const lines = new Map<string, number>();
  for (const [index, content] of text.split("\n").entries()) {
    const key = /^[ \t]*["']?([\w.-]+)["']?[ \t]*=/.exec(content)?.[1];
    if (key && !lines.has(key)) lines.set(key, index + 1);
  }
  const convert = (value: unknown): Tree => {
    if (typeof value === "string") return { kind: "string", text: value };
    if (typeof value === "bigint") return { kind: "integer", text: String(value) };
    if (typeof value === "number") return { kind: "float", text: String(value) };
    if (typeof value === "boolean") return { kind: "boolean", text: String(value) };
    if (value instanceof Date) return { kind: "date", text: value.toISOString() };
    if (Array.isArray(value)) return { kind: "list", items: value.map(convert) };
    const entries = Object.entries(value as object);
    return {
      kind: "table",
      fields: entries.map(([key, item]) => ({ key, value: convert(item), line: lines.get(key) })),
    };
  };
  return convert(parseToml(text, file, { integersAsBigInt: true }));
}
