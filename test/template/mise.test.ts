import assert from "node:assert/strict";
import { test } from "node:test";
import { builtinNames } from "../../src/template/builtins/index.ts";
import { needs } from "../support/programs.ts";
import { FAILING, RENDERING } from "./examples.ts";
import { generate, TERA_1, TERA_2 } from "./grammar.ts";
import { Project } from "./project.ts";

test("generated templates give what the real mise gives, and fail where it fails", needs("mise"), async () => {
  const { found, rendered, refused } = await new Project().differences(generate(TERA_2, 1, 3000), 60);
  assert.deepEqual(found, []);
  assert.ok(rendered > 2000 && refused > 60, `${rendered} rendered and ${refused} refused`);
});

test("generated templates give what the real mise gives with its tera_v1 setting", needs("mise"), async () => {
  const project = new Project({ MISE_TERA_V1: "1" });
  const { found, rendered } = await project.differences(generate(TERA_1, 1, 600), 0);
  assert.deepEqual(found, []);
  assert.ok(rendered > 500, `${rendered} rendered`);
});

test("the real mise agrees with every example", needs("mise"), () => {
  const project = new Project();
  const texts = project.underMise(RENDERING.map(([source]) => source));
  const actual = texts.map((text, index) => [RENDERING[index][0], text?.replaceAll(project.box.top, "<TOP>")]);
  assert.deepEqual(actual, RENDERING);
  for (const [source] of FAILING) assert.deepEqual(project.underMise([source]), [undefined], source);
});

test("every function, filter and test is among those compared with mise", () => {
  const compared = [...Object.values(TERA_2), ...[...RENDERING, ...FAILING].map(([source]) => source)].join(" ");
  const names = (["Function", "Filter", "Test"] as const).flatMap(builtinNames);
  assert.deepEqual(
    names.filter((name) => !new RegExp(`\\b${name}\\b`).test(compared)),
    [],
  );
});
