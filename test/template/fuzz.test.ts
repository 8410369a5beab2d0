import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { RENDERING } from "./examples.ts";
import { generate, TERA_1, TERA_2 } from "./grammar.ts";
import { Project } from "./project.ts";

const PIECES =
  `{{ }} {% %} {# #} - { } ( ) [ ] < > / ' " \` \\ . ... ?. ?[ : , = | ~ ** % $ \0 \udcff é 0 1. 99999999999999999999
  if elif else endif for in endfor set endset raw endraw filter endfilter component endcomponent macro self not is`.split(
    /\s+/,
  );

for (const [name, grammar, env] of [
  ["Tera 2", TERA_2, {}],
  ["Tera 1", TERA_1, { MISE_TERA_V1: "1" }],
] as const) {
  test(`a damaged template of ${name} renders or is refused, and never crashes`, async () => {
    const project = new Project(env);
    const examples = RENDERING.map(([source]) => source).filter((source) => !source.includes("exec"));
    const sources = fc.oneof(fc.constantFrom(...examples), fc.constantFrom(...generate(grammar, 2, 500)));
    const edit = fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 3, 1000), fc.constantFrom("", ...PIECES));
    const kinds = new Set<string>();
    const property = fc.asyncProperty(
      sources,
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      async (source, edits) => {
        const damaged = edits.reduce((text, [place, length, piece]) => {
          const start = place % (text.length + 1);
          return text.slice(0, start) + piece + text.slice(start + length);
        }, source);
        kinds.add(typeof (await project.outcome(damaged)));
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 3000, unbiased: true });
    assert.equal(kinds.size, 2);
  });
}

test("any text survives a raw block and a string literal", async () => {
  const project = new Project();
  const texts = fc.array(fc.constantFrom(...PIECES.filter((piece) => piece !== "endraw"), " ", "\n"));
  const property = fc.asyncProperty(texts, async (pieces) => {
    const text = pieces.join("");
    assert.equal(await project.render(`{% raw %}${text}{% endraw %}`), text);
    assert.equal(await project.render(`{{ '${text.replace(/['\\]/g, "\\$&")}' }}`), text);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
