import { isAlias, isMap, isScalar, isSeq, Lexer, LineCounter, parseDocument, type Scalar as YamlScalar } from "yaml";
import { EnvloomError } from "../../system/errors.ts";
import { refuseLegacyText, remedyForLine } from "../text.ts";
import { type Field, MAX_DEPTH, type Scalar, type Tree, tooDeep } from "./tree.ts";

// The parser needs some hundred times a file's size in memory.
const MAX_YAML_LENGTH = 1024 * 1024;
const MAX_TOKENS = 200_000;
/** Counted with aliases written out. */
const MAX_SIZE = 16 * 1024 * 1024;
const NODE_SIZE = 16;

interface Measured {
  tree: Tree;
  size: number;
}

export function readYaml(text: string, file: string): Tree {
  checkSize(text, file);
  const lineCounter = new LineCounter();
  const originAt = (offset = 0) => ({ file, line: lineCounter.linePos(offset).line });
  const invalid = (cause: string, offset?: number) =>
    new EnvloomError(`invalid YAML: ${cause}`, {
      origin: originAt(offset),
      remedy: remedyForLine(text, originAt(offset).line),
    });
  const document = parseDocument(text, { lineCounter, uniqueKeys: false, prettyErrors: false, schema: "failsafe" });
  // The package's messages may quote a value; its codes do not.
  const [error] = document.errors;
  if (error) throw invalid(CAUSES[error.code] ?? error.code.toLowerCase().replaceAll("_", " "), error.pos[0]);

  const anchors = new Map<string, Measured>();
  let size = 0;
  function convert(node: unknown, depth: number): Tree {
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      if (!target) throw invalid("a value that starts with * names no anchor, so it needs quotes", node.range?.[0]);
      size += target.size;
      if (size > MAX_SIZE) throw invalid("its aliases expand to more than 16 MiB", node.range?.[0]);
      return target.tree;
    }
    if (!isScalar(node) && !isMap(node) && !isSeq(node)) return { kind: "null", text: "" };
    const offset = node.range?.[0];
    if (depth > MAX_DEPTH) throw tooDeep(originAt(offset));
    if (node.tag && !node.tag.startsWith("tag:yaml.org,2002:")) {
      throw invalid("a value that starts with ! is a tag, so it needs quotes", offset);
    }
    const before = size;
    size += NODE_SIZE;
    let tree: Tree;
    if (isScalar(node)) {
      tree = scalarOf(node);
      refuseLegacyText(tree.text, originAt(offset));
      size += tree.text.length;
    } else if (isSeq(node)) tree = { kind: "list", items: node.items.map((item) => convert(item, depth + 1)) };
    else tree = { kind: "table", fields: merged(node.items.map((pair) => field(pair, depth + 1, offset))) };
    if (node.anchor) anchors.set(node.anchor, { tree, size: size - before });
    return tree;
  }

  function field({ key, value }: { key: unknown; value: unknown }, depth: number, parent?: number): Field {
    if (!isScalar(key)) throw invalid("a key is not plain text", parent);
    convert(key, depth);
    return { key: key.source ?? "", line: originAt(key.range?.[0]).line, value: convert(value, depth) };
  }

  return convert(document.contents, 0);
}

const CAUSES: Record<string, string> = {
  MULTIPLE_DOCS: "the file holds more than one document",
  TAB_AS_INDENT: "a tab is used to indent",
  MISSING_CHAR: "a quote, bracket, colon or comma is missing",
  BLOCK_AS_IMPLICIT_KEY: "the line is indented too far, or its value holds a colon and needs quotes",
  RESOURCE_EXHAUSTION: `the data is nested more than ${MAX_DEPTH} levels deep`,
};

function checkSize(text: string, file: string): void {
  const tooLarge = (measure: string) =>
    new EnvloomError(`the YAML is larger than ${measure}`, { origin: { file }, remedy: "Split it, or use JSON" });
  if (text.length > MAX_YAML_LENGTH) throw tooLarge("1 MiB");
  if (text.length <= MAX_TOKENS / 2) return;
  let count = 0;
  for (const _ of new Lexer().lex(text)) if (++count > MAX_TOKENS) throw tooLarge("200,000 tokens");
}

/** `<<` brings in the fields of other tables, below the table's own and with the first table winning. */
function merged(fields: Field[]): Field[] {
  const tablesOf = ({ value }: Field) => (value.kind === "list" ? value.items.toReversed() : [value]);
  const isMerge = (field: Field) => field.key === "<<" && tablesOf(field).every(({ kind }) => kind === "table");
  const tables = fields.filter(isMerge).flatMap(tablesOf);
  const inherited = tables.flatMap((table) => (table.kind === "table" ? table.fields : []));
  return [...inherited, ...fields.filter((field) => !isMerge(field))];
}

/** Types as mise gives them, which keeps `010` and `yes` as text. */
function scalarOf(node: YamlScalar): Scalar {
  const text = node.source ?? "";
  if (node.tag ? !/:(int|float|bool|null)$/.test(node.tag) : node.type !== "PLAIN") return { kind: "string", text };
  if (/^(~|null|Null|NULL|)$/.test(text)) return { kind: "null", text: "" };
  if (/^(true|True|TRUE|false|False|FALSE)$/.test(text)) return { kind: "boolean", text: text.toLowerCase() };
  // No number is this long, and converting digits takes quadratic time.
  if (text.length > 400 || /^[-+]?0\d+$/.test(text)) return { kind: "string", text };
  const [, sign, digits] = /^([-+]?)(\d+|0x[\da-fA-F]+|0o[0-7]+|0b[01]+)$/.exec(text) ?? [];
  if (digits) return { kind: "integer", text: String(sign === "-" ? -BigInt(digits) : BigInt(digits)) };
  const isFloat = /^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$/.test(text) && Number.isFinite(Number(text));
  return { kind: isFloat ? "float" : "string", text };
}
