import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { decodeBytes, encodeBytes } from "../../src/env/bytes.ts";
import { findTarget } from "../../src/shell/targets.ts";
import { MAIN_SHELLS } from "../support/dialects.ts";
import { ENVLOOM, needs, program } from "../support/programs.ts";
import { Sandbox } from "../support/sandbox.ts";
import { Terminal } from "../support/terminal.ts";

const piece = fc.oneof(
  fc
    .constantFrom(..."'\"\\$`!*?~#;&|(){}[]<>=:% -\n\r\t\x01\x7f\x1b", "$(touch ran)", "\\n", "\uf6ff", "\ufffd")
    .map(encodeBytes),
  fc.string({ unit: "binary", maxLength: 3 }).map((text) => Buffer.from(text.replaceAll("\0", ""))),
  fc.integer({ min: 1, max: 255 }).map((byte) => Buffer.from([byte])),
);
const value = fc.array(piece, { maxLength: 12 }).map((pieces) => decodeBytes(Buffer.concat(pieces)));
const variables = (seed: number, count: number) =>
  Object.fromEntries(fc.sample(value, { seed, numRuns: count }).map((text, index) => [`V${index}`, text]));
const inHex = (text: string) => `$'${encodeBytes(text).toString("hex").replace(/../g, "\\x$&")}'`;
const only = (env: object) => Object.fromEntries(Object.entries(env).filter(([name]) => /^V\d+$/.test(name)));

for (const shell of MAIN_SHELLS) {
  for (const LANG of ["C.UTF-8", "C"]) {
    test(`any value survives export to ${shell.name} in the locale ${LANG}`, needs(shell.program), async () => {
      const wanted = variables(1, 400);
      const code = (await findTarget(shell.name)).render(new Map(Object.entries(wanted)), {
        env: new Map(),
        secrets: [],
      });
      const box = new Sandbox({ script: encodeBytes(`${code}/usr/bin/env -0\n`) }, { LANG });
      const entries = box.spawn(program(shell.program), ["script"]).stdout.split("\0");
      assert.deepEqual(only(Object.fromEntries(entries.map((entry) => entry.split(/=(.*)/s, 2)))), wanted);
    });
  }

  test(`in ${shell.name}, blanks survive an eval of export without quotes`, needs(shell.program), () => {
    const box = new Sandbox({ ".envrc": `export V1=$'\\n a  b\\tc\\n\\nd e\\n' V2=\n` }).allowAll();
    const code = `eval ${shell.name === "fish" ? "" : "$"}(${ENVLOOM} export ${shell.name}); /usr/bin/printenv V1 V2`;
    assert.equal(box.spawn(program(shell.program), ["-c", code]).stdout, "\n a  b\tc\n\nd e\n\n\n");
  });

  test(
    `in ${shell.name}, any values load over any others, and unloading is the identity`,
    needs(shell.program, "python3"),
    async (t) => {
      const [parents, loaded] = [variables(2, 100), variables(3, 150)];
      const exports = Object.entries(loaded).map(([name, text]) => `export ${name}=${inHex(text)}\n`);
      const setParents = (await findTarget(shell.name)).render(new Map(Object.entries(parents)), {
        env: new Map(),
        secrets: [],
      });
      const box = new Sandbox({
        ".envrc": `${exports.join("")}PATH_add bin\nenvloom_cache\n`,
        "~/parents": encodeBytes(setParents),
      });
      const terminal = await Terminal.open(t, box.allowAll(), shell);
      await terminal.run("source ~/parents");
      const before = await terminal.env();
      assert.deepEqual(only(before), parents);

      // The shell undoes the first visit by itself and replays the second, whose new PATH entry then needs Node.
      for (const entry of ["", "/mine"]) {
        await terminal.cd(".");
        assert.deepEqual(only(await terminal.env()), loaded);
        assert.equal(terminal.nodeStarts, 1);
        if (entry) await terminal.run(shell.prependPath(entry));
        await terminal.cd("~/");
        assert.deepEqual(await terminal.env(), { ...before, PATH: entry ? `${entry}:${before.PATH}` : before.PATH });
      }
    },
  );
}

test("a plain sh takes what env prints", () => {
  const box = new Sandbox({ "mise.toml": '[env]\nA = "a\\n  b"\n' }).allowAll();
  assert.equal(box.spawn("/bin/sh", ["-c", `eval "$(${ENVLOOM} env)"; printenv A`]).stdout, "a\n  b\n");
});
