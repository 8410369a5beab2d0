import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT } from "../support/programs.ts";
import { Project } from "./project.ts";

test("excessive templates are refused by name, all within 128 MiB of heap and a minute of processor time", () => {
  const node = [process.execPath, "--max-old-space-size=128", "--import", "tsx", join(__dirname, "excessive.ts")];
  const done = spawnSync("bash", ["-c", 'ulimit -t 60; exec "$@"', "bash", ...node], { cwd: ROOT, encoding: "utf8" });
  assert.equal(done.status, 0, done.stderr);
  for (const line of done.stdout.trim().split("\n")) {
    const { source, expected, outcome } = JSON.parse(line);
    assert.match(outcome, new RegExp(expected), source);
  }
});

test("the limits leave room for templates far beyond real use", async () => {
  const project = new Project();
  const sum = "{% set n = 0 %}{% for i in range(end=100000) %}{% set_global n = n + i %}{% endfor %}{{ n }}";
  assert.equal(await project.render(sum), "4999950000");
  assert.equal(await project.render(`{{ ${"(".repeat(150)}1${")".repeat(150)} }}`), "1");
  const evaluation = await project.evaluation();
  for (let count = 0; count < 5000; count++) await project.render("{{ config_root | basename }}/x", { evaluation });
});

test("the templates of one load share the limit on work", async () => {
  const project = new Project();
  const evaluation = await project.evaluation();
  const source = "{% for i in range(end=100000) %}{% endfor %}";
  await project.render(source, { evaluation });
  await assert.rejects(async () => {
    for (let count = 0; count < 20; count++) await project.render(source, { evaluation });
  }, /with the templates before it/);
});
