import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { diffBetween, summarize, undo } from "../../src/env/diff.ts";

const env = (values: Record<string, string>) => new Map(Object.entries(values));
const list = fc
  .array(fc.constantFrom("/a", "/b", "/c", "/d", ""), { maxLength: 5 })
  .map((entries) => entries.join(":"));
const anyEnv = fc.dictionary(fc.constantFrom("PATH", "MANPATH", "A", "B"), fc.oneof(list, fc.string())).map(env);

test("load then unload is the identity", () => {
  const property = fc.property(anyEnv, anyEnv, (before, after) =>
    assert.deepEqual(undo(after, diffBetween(before, after)), before),
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test("whatever a load prepends or appends, entries that the user puts in front stay, and nothing else does", () => {
  const entries = fc.array(fc.constantFrom("/a", "/b", "/c", "/d"), { minLength: 1, maxLength: 4 });
  const property = fc.property(entries, entries, entries, fc.boolean(), (base, added, mine, append) => {
    const loaded = append ? [...base, ...added] : [...added, ...base];
    const diff = diffBetween(env({ PATH: base.join(":") }), env({ PATH: loaded.join(":") }));
    assert.equal(undo(env({ PATH: [...mine, ...loaded].join(":") }), diff).get("PATH"), [...mine, ...base].join(":"));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

for (const [title, name, before, after, current, expected] of [
  [
    "an entry that the load removed goes back to its place",
    "PATH",
    "/a:/b:/c",
    "/x:/a:/c",
    "/x:/a:/m:/c",
    "/a:/b:/m:/c",
  ],
  ["an entry that the user removed stays removed", "PATH", "/a:/b", "/x:/a:/b", "/x:/b", "/b"],
  ["a list that the load created keeps only the user's entries", "PYTHONPATH", undefined, "/x", "/x:/m", "/m"],
  ["a value with colons is no list", "URL", "http://a:1", "http://b:1", "http://b:2", "http://b:2"],
  ["a variable that the user unset stays unset", "A", "old", "new", undefined, undefined],
  ["a variable that the load unset keeps the user's new value", "A", "old", undefined, "mine", "mine"],
]) {
  test(title, () => {
    const one = (value) => env(value === undefined ? {} : { [name]: value });
    assert.equal(undo(one(current), diffBetween(one(before), one(after))).get(name), expected);
  });
}

test("a summary names the variables and shows no value", () => {
  assert.equal(
    summarize(diffBetween(env({ B: "1", PATH: "/a", SAME: "" }), env({ A: "1", PATH: "/b", SAME: "" }))),
    "+A -B ~PATH",
  );
});
