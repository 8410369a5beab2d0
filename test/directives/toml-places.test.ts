import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { parse } from "smol-toml";
import { TomlPlaces } from "../../src/directives/toml-places.ts";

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
      const places = new TomlPlaces(text, (key) => JSON.parse(key));
      for (const { path, line } of expected) assert.equal(places.of(path)?.line, line);
    }),
    { seed: 1, numRuns: 300 },
  );
});
