import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { parse } from "smol-toml";
import { removeKey, setKey } from "../../src/formats/toml-edit.ts";

const set = (text: string, name = "A", value = "new") => setKey(text, ["env", name], value, "f");
const remove = (text: string, name = "A") => removeKey(text, ["env", name], "f");

test("a value is replaced where it stands, with the comments and spacing around it", () => {
  assert.equal(set("[env] # a\n# b\n  A   = '''\nx''' # c\nB = 1.0"), '[env] # a\n# b\n  A   = "new" # c\nB = 1.0');
  assert.equal(set('[[env]]\nA = 1\n[[env]]\n"A" = { x = 1 }\n'), '[[env]]\nA = 1\n[[env]]\n"A" = "new"\n');
});

test("a new key goes after the last of its table, however the table is written", () => {
  const cases = {
    "": '[env]\nA = "new"\n',
    "# only": '# only\n\n[env]\nA = "new"\n',
    "[env] # a": '[env] # a\nA = "new"\n',
    "[env]\n  B = [\n1] # b\n\n# tools\n[tools]\n": '[env]\n  B = [\n1] # b\n  A = "new"\n\n# tools\n[tools]\n',
    "env.B = 1\nother = 2\n": 'env.B = 1\nenv.A = "new"\nother = 2\n',
    "env = { B = 1 } # b\n": 'env = { B = 1, A = "new" } # b\n',
    "env = {}\n": 'env = { A = "new" }\n',
    "[[env]]\nB = 1\n[[env]]\nC = 2\n": '[[env]]\nB = 1\n[[env]]\nC = 2\nA = "new"\n',
    "[env._]\npath = 'x'\n": "[env._]\npath = 'x'\n\n[env]\nA = \"new\"\n",
    "[tasks.a.env]\nA = 1\n": '[tasks.a.env]\nA = 1\n\n[env]\nA = "new"\n',
  };
  for (const [before, after] of Object.entries(cases)) assert.equal(set(before), after);
});

test("a key is removed in every form, and comments on their own lines stay", () => {
  const cases = {
    "[env]\n# a\nA = 1 # its own\nB = 2\n": "[env]\n# a\nB = 2\n",
    "[env]\nA.value = 1\nAB = 2\nA.redact = true": "[env]\nAB = 2\n",
    "[env.A]\nvalue = 1\n# b\n[env.B]\n": "# b\n[env.B]\n",
    "[[env]]\nA = 1\n[[env]]\nA = 2\n": "[[env]]\n[[env]]\n",
    "env = { A = 1, B = 2 }": "env = { B = 2 }",
    "env = [{ B = 2, A = { x = 1 } }]": "env = [{ B = 2 }]",
    "[env]\nB = '''\nA = 1\n'''\n": "[env]\nB = '''\nA = 1\n'''\n",
  };
  for (const [before, after] of Object.entries(cases)) assert.equal(remove(before), after);
});

const VALUES = [
  ...["1", "true", "1979-05-27 07:32:00", '""', "''", '"a#\\"]"', "'\\'", '"""\n[env]\nA = "1""""', "'''a\n''''"],
  ...["[ # inner\n 1, [2], { A = 3 },\n]", "{ value = '}', x.y = [] }", "{}"],
];
const pairs = fc
  .uniqueArray(fc.tuple(fc.constantFrom(..."ABCD"), fc.constantFrom("", '"', "'"), fc.constantFrom(...VALUES)), {
    selector: ([key]) => key,
  })
  .map((list) => list.map(([key, quote, value]) => `${quote}${key}${quote} = ${value}`));
const block = (lines: string[]) => lines.map((line) => `# kept\n ${line} # beside\n`).join("");
const DOCUMENT = fc.tuple(pairs, pairs, fc.nat(4)).map(([own, other, form]) => {
  const env = [
    `[env]\n${block(own)}`,
    `[[env]]\n${block(other)}[[ env ]]\n${block(own)}`,
    block(own.map((pair) => `env . ${pair}`)),
    `env = {${own.join(",")}}\n`,
    own.map((pair) => `[env.${pair.replace(" = ", "]\n# kept\nvalue = ")}\n`).join(""),
  ];
  return `${env[form]}# kept\n[other]\n${block(other)}`;
});

test("an edit changes its own key and nothing else", () => {
  const view = (text: string) => {
    const { env = {}, other } = parse(text);
    const { A, ...rest } = Object.assign({}, ...[env].flat());
    return { A, rest: Object.entries(rest), other, comments: text.match(/# kept/g) };
  };
  const property = fc.property(
    DOCUMENT,
    fc.string({ unit: fc.constantFrom(..."a'\"\\\n\r\t\x01\x7f#é🌍") }),
    (text, value) => {
      assert.deepEqual(view(set(text, "A", value)), { ...view(text), A: value });
      assert.deepEqual(view(remove(text)), { ...view(text), A: undefined });
    },
  );
  fc.assert(property, { seed: 5, numRuns: Number(process.env.ENVLOOM_TEST_RUNS ?? 400) });
});
