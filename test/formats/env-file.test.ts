import assert from "node:assert/strict";
import { test } from "node:test";
import { needs } from "../support/programs.ts";
import { Sandbox } from "../support/sandbox.ts";

function project(name: string, text: string, directive = `"${name}"`) {
  const files = { "mise.toml": `[env]\nT = "toml"\n_.file = ${directive}\n`, [name]: text };
  return new Sandbox(files, { O: "out" }).allowAll();
}

async function changes(box: Sandbox) {
  const { evaluation, failure } = await box.load();
  assert.ifError(failure);
  return box.changesIn(evaluation.env);
}

const SAMPLES: Record<string, string> = {
  "a.json": `{"A": 1.0, "B": 1e3, "C": 12345678901234567890, "D": -0, "E": 1.50, "F": 1e21, "G": 1e-7, "H": true,
    "I": "$O $T {{env.O}} \\u00e9\\ud83c\\udf0d\\n", "J": 1, "J": 2, "K": "$J", "sops": {}}`,
  "a.yaml": [
    "A: 1.10\nB: 0x10\nC: 010\nD: yes\nE: True\nF: 1e3\nG: 2020-01-01\nH: .inf\nI: +1\nJ: 1e21\nK: '1.10'",
    "L: &x !!str 1.10\nM: *x\nN: |\n  a\n  b\nP: >-\n  a\n  b\nQ: $O $T\nR: 1\nR: 2\n",
  ].join("\n"),
  "a.toml": 'A = 0x10\nB = false\nC = "$O ${T} $A"\nD = 9223372036854775807\n',
  "a.env": "O=in\nA=$O\nB=$T\nC='$T'\nD=${A}x\n",
  "dotenv.yml": "# mise does not know this extension\nA=1\n",
};

for (const [name, text] of Object.entries(SAMPLES)) {
  test(`${name} gives what mise gives, with and without expand`, needs("mise"), async () => {
    for (const expand of [false, true]) {
      const box = project(name, text, `{ path = "${name}", expand = ${expand} }`);
      assert.deepEqual(await changes(box), box.changes({}, "mise"));
    }
  });
}

test(".yml, merge keys and empty files load too", async () => {
  const merged = "<<: [{ A: first, B: first }, { A: second, C: second }]\nB: own\n";
  assert.deepEqual(await changes(project("a.yml", merged)), { T: "toml", A: "first", B: "own", C: "second" });
  for (const name of ["a.json", "a.yaml", "a.toml"])
    assert.deepEqual(await changes(project(name, "\n")), { T: "toml" });
});

test("each value knows its line", async () => {
  const files = { "a.json": '{\n\n"A":\n1}', "a.yaml": "#\n\nA:\n  1", "a.toml": "#\n\nA = 1" };
  for (const [name, text] of Object.entries(files)) {
    const { evaluation } = await project(name, text).load();
    assert.equal(evaluation.assignments.find(({ name }) => name === "A")?.origin.line, 3, name);
  }
});

test("a fault is named by file and line, and no value is quoted", async () => {
  const cases: [string, string, RegExp][] = [
    ["a.json", '{\n"A": hunter2}', /expected a value/],
    ["a.json", '{"A": "hunter2",\n}', /no comma/],
    ["a.json", '{\n"A": "hunter2\n}', /string is not closed/],
    ["a.json", "{\n// hunter2\n}", /no comments/],
    ["a.json", '{\n"A": ["hunter2"]}', /A is a list/],
    ["a.json", '{\n"A": null}', /A has no value/],
    ["a.yaml", "B: 1\nA: *hunter2", /needs quotes/],
    ["a.yaml", "B: 1\nA: !hunter2", /needs quotes/],
    ["a.yaml", "B: 1\nA: hunter2: x", /needs quotes/],
    ["a.yaml", 'B: 1\nA: "\\qhunter2"', /escape/],
    ["a.yaml", "B: 1\n---\nA: hunter2", /more than one document/],
    ["a.yaml", "B: 1\nA:\n  x: hunter2", /A is a table/],
    ["a.toml", "B = 1\nA = hunter2", /invalid TOML.*Put the value in quotes/],
    ["a.toml", "B = 1\nA = {{ hunter2 }}", /Put the value in quotes/],
    ["a.toml", 'B = 1\nexport A="hunter2"', /Remove the word export/],
    ["a.toml", 'B = 1\nB = "hunter2"', /each key and table once/],
    ["a.toml", 'B = 1\nA = "\\qhunter2"', /Double the backslash/],
    ["a.toml", 'B = 1\nA =\xa0"hunter2"', /no-break/],
    ["a.yaml", "B: 1\nA:\xa0hunter2\nC: 1", /no-break/],
    ["a.json", '{\n"A": “hunter2”}', /curly quotes/],
    ["a.env", "\n```sh\nA=hunter2", /Markdown fence/],
    ["a.toml", "B = 1\nA = 1.0", /A is a float/],
    ["a.toml", "B = 1\n[A]", /A is a table/],
  ];
  for (const [name, text, reason] of cases) {
    const message = (await project(name, text).load()).failure?.message ?? "";
    assert.match(message, reason);
    assert.ok(message.includes(`${name}:2: `) && !message.includes("hunter2"), message);
  }
});
