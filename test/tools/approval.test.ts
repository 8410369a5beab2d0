import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { Sandbox } from "../support/sandbox.ts";
import { installs, loadTools, MISE, PROGRAM } from "./installs.ts";

const FILES = { ...installs(`${MISE}/node`, "20.0.0"), "bin/node": PROGRAM };
const ENV = { MISE_IDIOMATIC_VERSION_FILE_ENABLE_TOOLS: "node" };

test("a file that only names versions loads without approval", async () => {
  const plain = {
    ".tool-versions": "node 20 system # remark",
    ".nvmrc": "lts/*",
    "package.json": '{"scripts": {"a": "{{ x }}"}, "devEngines": {"runtime": {"name": "node", "version": ">=18 <21"}}}',
    "mise.toml": '[tools]\nnode = [{ prefix = "20" }]\n"npm:@a/b" = "latest"',
  };
  for (const [name, text] of Object.entries(plain)) {
    assert.deepEqual((await loadTools(new Sandbox({ ...FILES, [name]: text }, ENV))).path, ["node/20.0.0/bin"], name);
  }
});

test("a path, a template, an option or an odd name needs approval", async () => {
  const toml = ['node = "path:."', 'node = { path = "." }', 'node = { version = "20", bin_path = "x" }', "node = 20"];
  const others = [
    "node path:.",
    "node {{ 20 }}",
    "# {{ 1 }}",
    "../x 1",
    "node ../x",
    "node[a=b] 20",
    "a 1\n".repeat(201),
  ];
  const cases = [
    ...toml.map((line) => ["mise.toml", `[tools]\n${line}`]),
    ...others.map((text) => [".tool-versions", text]),
    ["mise.toml", '[tools]\nnode = "a"\n[tool_alias.node.versions]\na = "path:."'],
    [".nvmrc", "path:."],
    ["package.json", '{"devEngines": {"runtime": {"name": "node", "version": "path:."}}}'],
  ];
  for (const [name, text] of cases) {
    const { files, path } = await loadTools(new Sandbox({ ...FILES, [name]: text }, ENV));
    assert.deepEqual([files.map(({ trust }) => trust), path], [["blocked"], []], text);
  }
});

test("a link to a file of another kind needs approval, and its words are not shown", async () => {
  const box = new Sandbox({ "~/.netrc": "password hunter2" });
  symlinkSync(box.path("~/.netrc"), box.path(".tool-versions"));
  const { files, warnings } = await loadTools(box);
  assert.deepEqual([files[0]?.trust, warnings], ["blocked", []]);
});

test("no unapproved name, version or lockfile puts a folder of the project on PATH", async () => {
  const box = new Sandbox(FILES);
  const parts = ["node", "20", "path:", "vpath:.", "ruby-", "prefix:", "ref:", "sub-0:", "/", ".", box.root];
  const word = fc.array(fc.constantFrom(...parts, "../".repeat(6), "project"), { minLength: 1, maxLength: 3 });
  const text = word.map((chosen) => JSON.stringify(chosen.join("")));
  const property = fc.asyncProperty(fc.oneof(fc.constant("node"), text), text, text, async (name, version, locked) => {
    box.write({
      "mise.toml": `[tools]\n${name} = [${version}, "latest"]`,
      "mise.lock": `[[tools.${name}]]\nversion = ${locked}\nspecifiers = ["latest"]`,
    });
    for (const folder of (await loadTools(box)).path) assert.equal(folder, "node/20.0.0/bin");
  });
  await fc.assert(property, { seed: 4, numRuns: 150 });
});
