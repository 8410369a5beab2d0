import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { builtinNames } from "../../src/template/builtins/index.ts";
import { VARIABLE_NAMES } from "../../src/template/variables.ts";
import { ROOT } from "../support/programs.ts";
import { Sandbox } from "../support/sandbox.ts";

const manual = readFileSync(join(ROOT, "docs/templates.md"), "utf8");

test("the manual lists every variable, function, filter and test", () => {
  const names = [...VARIABLE_NAMES, ...(["Function", "Filter", "Test"] as const).flatMap(builtinNames)];
  const missing = names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(manual));
  assert.deepEqual(missing, []);
});

test("the manual's example loads in the built program, with the packages that filters load on first use", () => {
  const lazy = `LAZY = "{{ 'foo' | regex_replace(pattern='^', rep='') | hash(algorithm='blake3', len=8) }}"\n`;
  const example = /```toml\n(.*?)```/s.exec(manual)?.[1];
  const files = { "mise.toml": example + lazy, VERSION: "1.2\n", "bin/gh": "#!/bin/sh\necho token" };
  const { PORT, ...rest } = new Sandbox(files, { PATH: "<ROOT>/bin:<PATH>" }).allowAll().changes();
  assert.match(String(PORT), /^3\d{3}$/);
  const expected = { NAME: "project", STAGE: "dev", VERSION: "1.2", TOKEN: "token", FORMAT: "{{.Names}}" };
  assert.deepEqual(rest, { ...expected, LAZY: "04e0bb39" });
});
