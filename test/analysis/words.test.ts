import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { codeOf } from "../../src/analysis/reach.ts";
import { possibleValues } from "../../src/analysis/values.ts";
import { Sandbox } from "../support/sandbox.ts";

const BARE = ["a", "/", ":", "~", "\\~", "\\ ", "\\\\", "\\\n", "*", "[x]", "=", "#", "$SET", "${SET}", "$PWD", "é"];
const QUOTED = ["a", " ", "~", "'", "\\$", '\\"', "\\n", "\\\\", "\\\n", "\n", "$SET", "{", "\\}", "$ ", "*", "`pwd`"];
const some = (item) => fc.array(item, { maxLength: 4 }).map((items) => items.join(""));
const { word } = fc.letrec((tie) => ({
  quoted: some(
    fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(...QUOTED),
      tie("quoted").map((inner) => `\${UNSET:-${inner.replaceAll("'", "''")}}`),
    ),
  ),
  word: some(
    fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(...BARE, "'$x \\'", "$'a\\t\\''", "''"),
      tie("quoted").map((inner) => `"${inner}"`),
      tie("word").map((inner) => `\${UNSET:-${inner}}`),
    ),
  ),
}));

test("an assignment is read as bash reads it", () => {
  const box = new Sandbox({}, { SET: "s t" });
  const words = fc.sample(word, { seed: 5, numRuns: 600 });
  const script = words.map((text) => `A=${text}\nprintf '%s\\0' "$A"\n`).join("");
  const actual = box.spawn("bash", [], { input: script }).stdout.split("\0");
  const surroundings = { folders: [box.root], writes: [], outside: (name) => [box.env[name] ?? ""] };
  const read = words.map((text) => possibleValues(codeOf("", `A=${text}\n`).facts.writes[0].value, surroundings));
  read.forEach((values, index) => {
    if (values)
      assert.deepEqual(values, [actual[index]], `${words[index]}: ${JSON.stringify([values, actual[index]])}`);
  });
  assert.ok(read.filter(Boolean).length > words.length / 2);
});
