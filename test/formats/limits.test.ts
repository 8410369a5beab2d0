import assert from "node:assert/strict";
import { test } from "node:test";
import { ENVLOOM, needs } from "../support/programs.ts";
import { Sandbox } from "../support/sandbox.ts";

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");
const DEEP = 40_000;
const NESTED = /nested more than 100 levels/;

const CASES: [title: string, name: string, text: string, outcome: RegExp | "loads"][] = [
  [
    "a YAML alias bomb",
    "a.yaml",
    `a0: &a0 x\n${lines(40, (n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`)}`,
    /aliases expand/,
  ],
  ["a YAML anchor that holds itself", "a.yaml", "a: &a [*a]", /names no anchor/],
  ["deep YAML", "a.yaml", `a: ${"[".repeat(DEEP)}${"]".repeat(DEEP)}`, NESTED],
  ["deep block YAML", "a.yaml", `${"- ".repeat(DEEP)}x`, NESTED],
  ["dense YAML", "a.yaml", `a: [${"1,".repeat(400_000)}]`, /200,000 tokens/],
  ["deep JSON", "a.json", "[".repeat(DEEP), NESTED],
  ["dense JSON", "a.json", `{"a": [${"{},".repeat(5_000_000)}1]}`, /200,000 values/],
  ["deep TOML", "a.toml", `a = ${"[".repeat(DEEP)}`, NESTED],
  ["a deep dotted key", "a.toml", `${"a.".repeat(DEEP)}a = 1`, NESTED],
  ["dense TOML", "a.toml", `a = [${"{},".repeat(5_000_000)}]`, /larger than 2 MiB/],
  ["a variable that keeps doubling", "a.env", `A=x\n${lines(60, () => "A=${A}${A}")}`, /expand to more than 16 MiB/],
  ["quotes that pair up only across lines", "a.env", lines(90_000, (n) => (n % 2 ? `A=a b"'` : `A=a b'"`)), "loads"],
  ["millions of entries", "a.env", "A=\n".repeat(5_000_000), /100,000 entries/],
  ["a huge value", "a.env", `A="${"x\\n".repeat(5_000_000)}"`, /longer than 1 MiB/],
  ["long runs of blanks", "a.env", lines(10, () => `A=a${" ".repeat(100_000)}b`), "loads"],
];

for (const [title, name, text, outcome] of CASES) {
  test(
    `${title} ${outcome === "loads" ? "load" : "is refused"} within 512 MiB and 10 seconds of CPU`,
    needs("time"),
    () => {
      const box = new Sandbox({ "mise.toml": `env._.file = "${name}"`, [name]: text }).allowAll();
      const script = 'ulimit -t 10; command time -f "peak %M" "$0" exec . true';
      const { status, stderr } = box.spawn("bash", ["-c", script, ENVLOOM]);
      assert.equal(status, outcome === "loads" ? 0 : 1, stderr);
      if (outcome !== "loads") assert.match(stderr, new RegExp(`${name}.*(${outcome.source})`));
      assert.ok(Number(/peak (\d+)/.exec(stderr)?.[1]) < 512 * 1024, stderr);
    },
  );
}
