import assert from "node:assert/strict";
import { test } from "node:test";
import { parse } from "dotenv";
import fc from "fast-check";
import { renderDotenv } from "../../src/shell/dotenv.ts";
import { Sandbox } from "../support/sandbox.ts";

const TOML = '[env]\nA = "two words"\nGONE = false\nTOKEN = { value = "s3cret", redact = true }\n';

test("env prints the project's variables in each form, loaded or not", () => {
  const box = new Sandbox({ "app/mise.toml": TOML }, { A: "two words", GONE: "1" }).allowAll();
  const env = (...words) => box.run(["env", "-C", "app", ...words]).stdout;
  assert.deepEqual(JSON.parse(env("--json")), { A: "two words", TOKEN: "s3cret" });
  assert.equal(env("--dotenv"), "A=two words\nTOKEN=s3cret\n");
  assert.equal(env(), "export A='two words';\nunset -v GONE;\nexport TOKEN='s3cret';\n");
  assert.equal(env("--shell", "fish", "--redacted"), "set -gx TOKEN 's3cret';\n");
  assert.equal(env("--redacted", "--values"), "s3cret\n");
  assert.match(box.run(["env", "--json", "--dotenv"]).stderr, /exclude each other/);
});

test("a missing required variable is a warning for export, and an error for env", () => {
  const box = new Sandbox({ "mise.toml": '[env]\nA = "1"\nKEY = { required = "Ask the team" }\n' }).allowAll();
  const [exported, printed] = [box.run(["export", "json"]), box.run(["env"])];
  assert.deepEqual([exported.status, JSON.parse(exported.stdout).A, printed.status, printed.stdout], [0, "1", 1, ""]);
  for (const { stderr } of [exported, printed]) assert.match(stderr, /KEY.*Ask the team/);
});

test("dotenv output reads back the same with the dotenv package, or is refused by name", () => {
  const value = fc
    .array(fc.constantFrom(..."ab #$='\"`\\n\n\r\tż"), { maxLength: 6 })
    .map((characters) => characters.join(""));
  const property = fc.property(fc.array(value, { maxLength: 4 }), (values) => {
    const variables = values.map((text, index): [string, string] => [`V${index}`, text]);
    const isSimple = (text) => !/[\r\\]/.test(text) && [..."'\"`"].some((quote) => !text.includes(quote));
    let text: string;
    try {
      text = renderDotenv(variables);
    } catch (error) {
      assert.match(error.message, /^V\d cannot be written/);
      return assert.ok(!values.every(isSimple));
    }
    assert.deepEqual({ ...parse(text) }, Object.fromEntries(variables));
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test("env prints the named variables alone, in their order", () => {
  const box = new Sandbox({ ".envrc": "export A=1 B=2 C=3\n" }).allowAll();
  assert.equal(box.run(["env", "--values", "C", "A"]).stdout, "3\n1\n");
});

test("a blocked profile's file is named in the advice, and an apostrophe gets the other quotes", () => {
  const box = new Sandbox({ "mise.dev.toml": `[env]\nA = "it's"\n` });
  const path = /envloom allow (\S+)`/.exec(box.run(["-E", "dev", "env"]).stderr)[1];
  box.run(["allow", path]);
  assert.match(box.run(["-E", "dev", "env", "--dotenv"]).stdout, /^A="it's"$/m);
});
