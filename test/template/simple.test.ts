import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { renderTemplate } from "../../src/template/index.ts";
import { renderSimple } from "../../src/template/simple.ts";
import { Sandbox } from "../support/sandbox.ts";

test("whatever is rendered without the engine, both engines render the same", async () => {
  const evaluation = await new Sandbox({}, { A: "{{ a }} $& <b>", EMPTY: "" }).evaluation();
  const pieces = [
    "{{config_root}}",
    "{{ env.A }}",
    "{{env.EMPTY}}",
    "{{ env.UNSET }}",
    "{",
    "}}",
    "%}",
    "\n",
    " ",
    "/x",
    "\\",
    "-",
  ];
  let rendered = 0;
  const property = fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 6 }), fc.boolean(), (parts, tera1) => {
    const setting = (name) => (name === "tera_v1" ? tera1 : undefined);
    const context = { evaluation, origin: { file: "mise.toml" }, key: "K", configRoot: "/root dir", setting };
    const simple = renderSimple(parts.join(""), context);
    if (simple === undefined) return;
    rendered++;
    assert.equal(simple, renderTemplate(parts.join(""), context));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
  assert.ok(rendered > 300);
});
