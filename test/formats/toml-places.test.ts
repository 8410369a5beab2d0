import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { parse } from "smol-toml";
import { TomlPlaces } from "../../src/formats/toml-places.ts";

const VALUES = [
  "1",
  "1979-05-27 07:32:00",
  '"a \\" # ] }"',
  "'a \\'",
  '"""\n[x]\ny = "\\\n"""""',
  "'''\n[[x]]\n''''",
  '""',
  "[]",
  "[\n1, # ] \n[ '}', { a = 1 } ],\n]",
  "{ a.b = 1, c = { d = [] } }",
  "{\n a = 1, # }\n}",
];
const SPELLINGS = [
  (key: string) => key,
  (key: string) => `"${key}"`,
  (key: string) => `'${key}'`,
  (key: string) => `"\\u006b${key.slice(1)}"`,
];

test("the line of every key is found, whatever stands before it", () => {
  const step = fc.record({
    header: fc.constantFrom("", "", "table", "array"),
    value: fc.constantFrom(...VALUES),
    spell: fc.constantFrom(...SPELLINGS),
    trailer: fc.constantFrom("", " # x = 1", "\n\n"),
  });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 12 }), (steps) => {
      let text = "";
      let table: (string | number)[] = [];
      let arrays = 0;
      const expected = steps.map(({ header, value, spell, trailer }, index) => {
        if (header) text += header === "table" ? `[ t . ${spell(`k${index}`)} ]\n` : "[[list]]\n";
        if (header) table = header === "table" ? ["t", `k${index}`] : ["list", arrays++];
        const line = text.split("\n").length;
        text += `  ${spell(`k${index}`)}.v\t=${value}${trailer}\n`;
        return { path: [...table, `k${index}`, "v"], line };
      });
      parse(text);
      const places = new TomlPlaces(text, "mise.toml");
      for (const { path, line } of expected) assert.equal(places.of(path)?.line, line);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("items of arrays have places too, and a value its spelling", () => {
  const places = new TomlPlaces("a = [\n  1,\n  { day = 1979-05-27 07:32:00 }, # note\n]\n", "mise.toml");
  assert.deepEqual({ ...places.originOf(["a", 0]) }, { file: "mise.toml", line: 2 });
  assert.equal(places.of(["a", 1, "day"])?.literal, "1979-05-27 07:32:00");
});

test("a key with escapes is found under the name that the parser gives it", () => {
  const text = String.raw`"\b\t\n\f\r\e\"\\n\x41\u00e9\U0001F600" = 1`;
  assert.equal(new TomlPlaces(text, "mise.toml").of(Object.keys(parse(text)))?.literal, "1");
});

test("a header leads through the last table of an array", () => {
  const places = new TomlPlaces("[[a]]\n[[a]]\n[a.b]\n[[a.b.c]]\nd = 1\n[[a]]\n[a.0]", "mise.toml");
  const paths = [
    ["a", 1, "b", "c", 0, "d"],
    ["a", 2, "0"],
    ["a", 0, "b"],
  ];
  assert.deepEqual(
    paths.map((path) => places.of(path)?.line),
    [5, 7, undefined],
  );
});

test("a huge name is not copied for each key below it", () => {
  const name = "n".repeat(1_000_000);
  const text = `[${name}]\n${Array.from({ length: 50_000 }, (_, index) => `k${index} = 1\n`).join("")}`;
  assert.equal(new TomlPlaces(text, "mise.toml").of([name, "k49999"])?.line, 50_001);
});
