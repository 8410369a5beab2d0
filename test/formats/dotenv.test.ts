import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { parseDotenv } from "../../src/formats/dotenv.ts";
import { needs, program } from "../support/programs.ts";
import { Sandbox } from "../support/sandbox.ts";

const OUTER: Record<string, string> = { O: "out", EMPTY: "" };
const DIALECTS = ["direnv", "mise"] as const;

const entries = (text: string, dialect: "direnv" | "mise") =>
  parseDotenv(text, { file: ".env", dialect, lookup: (name) => OUTER[name] });
const values = (text: string, dialect: "direnv" | "mise") =>
  Object.fromEntries(entries(text, dialect).map(({ name, value }) => [name, value]));

test("each dialect gives its own program's value where the two differ", () => {
  const cases = [
    ["A=a#b", "a", "a#b"],
    ["A=$O_X", "", "out_X"],
    ["A=${UNSET:-default}", "default", ""],
    ["O=in\nA=$O", "in", "out"],
    ['A="a"b', '"a"b', "ab"],
    ["A=a\\nb", "a\\nb", "a\nb"],
    ['A="\\$O"', "\\out", "$O"],
    ['A="$(x)"', "$(x)", "(x)"],
  ];
  for (const [text, ...expected] of cases) {
    assert.deepEqual(
      DIALECTS.map((dialect) => values(text, dialect).A),
      expected,
      text,
    );
  }
});

test("an entry that the dialect refuses is read as the dotenv package reads it", () => {
  const text = 'TITLE=My little app # remark\nJSON=`{"a": "it\'s"}`\nmy-key=1\nTICKS=`a\n b`\nLAST=$O\n';
  for (const dialect of DIALECTS) {
    assert.deepEqual(values(text, dialect), {
      TITLE: "My little app",
      JSON: '{"a": "it\'s"}',
      "my-key": "1",
      TICKS: "a\n b",
      LAST: "out",
    });
  }
  assert.deepEqual(values("A=it's\nB=C:\\dir\nC: 3", "mise"), { A: "it's", B: "C:\\dir", C: "3" });
});

test("a name before a closing quote, which mise refuses, is expanded if it is set and kept if not", () => {
  assert.deepEqual(values('A="x$O"\nB="pa$sword"\nC="end$"', "mise"), { A: "xout", B: "pa$sword", C: "end$" });
});

test("a value of several lines keeps its blank lines and comments, and later entries keep their line numbers", () => {
  for (const dialect of DIALECTS) {
    assert.deepEqual(entries('\nPEM="a\n\n# b\nc=="\nEMPTY=\n# X=1\n\ufeffexport NEXT=1', dialect), [
      { name: "PEM", value: "a\n\n# b\nc==", line: 2 },
      { name: "EMPTY", value: "", line: 6 },
      { name: "NEXT", value: "1", line: 8 },
    ]);
  }
});

test("a bad line is named by file and line, and none of it is quoted", () => {
  const cases = {
    "hunter2 alone": /no assignment/,
    'B="hunter2 never closed\nC="x"': /quote .* is not closed/,
    "B$=hunter2": /no valid name/,
    "B\0=\0hunter2": /NUL .* UTF-16/,
    "B=hunter2\0": /NUL/,
    "<<<<<<< hunter2": /merge conflict/,
    "sops_mac=ENC[hunter2]": /encrypted with sops/,
  };
  for (const dialect of DIALECTS) {
    for (const [line, reason] of Object.entries(cases)) {
      assert.throws(
        () => values(`A=1\n${line}\n`, dialect),
        ({ message }) => message.startsWith(".env:2: ") && reason.test(message) && !message.includes("hunter2"),
        `${dialect}: ${line}`,
      );
    }
  }
});

const PIECES = [..."aZ9_ \t#=:-.é{}`\"'\\$", "$O", "${O}", "${EMPTY:-d}", "$K0", "${K0}", "\\n", '\\"', "\\\\", " #"];
const body = fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }).map((pieces) => pieces.join(""));
const line = fc
  .tuple(
    fc.constantFrom("K0=", "K1=", "export K1=", " K.2 = ", "K1: "),
    fc.constantFrom("", '"', "'"),
    body,
    fc.constantFrom("", "", " ", " # remark", "#x"),
  )
  .map(([head, quote, text, tail]) => `${head}${quote}${text}${quote}${tail}\n`);
const RUNS = Number(process.env.ENVLOOM_TEST_RUNS ?? 100);
const FILES = fc.sample(line, { seed: 7, numRuns: RUNS }).map((text) => `K0=first\n${text}`);

const PEER_ARGUMENTS = { direnv: ["dotenv", "json"], mise: ["env", "--json"] };

for (const dialect of DIALECTS) {
  test(`generated files that ${dialect} accepts give the same values`, needs(dialect), () => {
    const env = { ...OUTER, MISE_OFFLINE: "1", MISE_TRUSTED_CONFIG_PATHS: "<ROOT>" };
    const box = new Sandbox({ "mise.toml": 'env._.file = ".env"' }, env);
    let accepted = 0;
    for (const text of FILES) {
      const { status, stdout } = box.write({ ".env": text }).spawn(program(dialect), PEER_ARGUMENTS[dialect]);
      if (status !== 0) continue;
      const { PATH: _, ...expected } = JSON.parse(stdout);
      assert.deepEqual(values(text, dialect), expected, text);
      accepted++;
    }
    assert.ok(accepted > RUNS / 3);
  });
}
