import { EnvloomError } from "../../system/errors.ts";
import type { EnvEntry } from "../dotenv.ts";
import type { DocumentFormat } from "./read.ts";
import type { Field, Tree } from "./tree.ts";

/** A document's top-level keys as variables. A repeated key keeps its first place and its last value. */
export function variablesOf(tree: Tree, format: DocumentFormat, file: string): EnvEntry[] {
  if (tree.kind === "null") return [];
  if (tree.kind !== "table") {
    throw new EnvloomError("the file is not a table of names and values", {
      origin: { file },
      remedy: `Write entries such as ${{ json: '{"NAME": "value"}', yaml: "NAME: value", toml: 'NAME = "value"' }[format]}`,
    });
  }
  const fields = [...new Map(tree.fields.map((field) => [field.key, field])).values()];
  return fields
    .filter(({ key, value }) => key !== "sops" || value.kind !== "table")
    .map((field) => ({ name: field.key, value: variableText(field, format, file), line: field.line }));
}

function variableText({ key, value, line }: Field, format: DocumentFormat, file: string): string {
  if (value.kind === "string" || value.kind === "integer" || value.kind === "boolean") return value.text;
  if (value.kind === "float" && format !== "toml") return floatText(Number(value.text), format);
  throw new EnvloomError(`${key} ${value.kind === "null" ? "has no value" : `is a ${value.kind}`}`, {
    origin: { file, line },
    remedy: value.kind === "null" ? 'Write "" for an empty one' : "Give it a string in quotes",
  });
}

/** As mise prints floats: always with a fraction or an exponent. */
function floatText(number: number, format: DocumentFormat): string {
  const size = Math.abs(number);
  if (size !== 0 && (size >= 1e16 || size < 1e-5)) {
    return format === "json" ? number.toExponential() : number.toExponential().replace("+", "");
  }
  return Object.is(number, -0) ? "-0.0" : Number.isInteger(number) ? `${number}.0` : String(number);
}
