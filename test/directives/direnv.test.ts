import assert from "node:assert/strict";
import { mkdirSync, utimesSync } from "node:fs";
import { test } from "node:test";
import { needs, program } from "../support/programs.ts";
import { type Files, Sandbox } from "../support/sandbox.ts";
import { envTable, lines } from "./support.ts";

function withLibrary(files: Files): Sandbox {
  const box = new Sandbox(files).allowAll();
  return box.write({ "~/.config/direnv/lib/use_envloom.sh": box.run(["direnv", "activate"]).stdout });
}

/** A shell with direnv's hook: each call is one prompt. */
function prompts(box: Sandbox, cwd = ".") {
  const env: Record<string, string | undefined> = {};
  return () => {
    const { stdout, stderr } = box.spawn(program("direnv"), ["export", "json"], { env, cwd });
    for (const [name, value] of Object.entries(JSON.parse(stdout || "{}"))) env[name] = (value as string) ?? undefined;
    return { env, stderr };
  };
}

const PROJECT = {
  ".envrc": lines("strict_env", "export HOST=db", "use envloom", "use envloom", "export COPY=$URL"),
  "mise.toml": envTable(`URL = "it's $$(x) {{ env.HOST }}"`, "GONE = false", '_.path = "bin"'),
};
const LOADED = { HOST: "db", URL: "it's $(x) db", COPY: "it's $(x) db", GONE: null, PATH: "<ROOT>/bin:<PATH>" };

test("in the real direnv, use envloom applies the TOML once, at its line", needs("direnv"), () => {
  const { DIRENV_IN_ENVRC: _, ...changes } = withLibrary(PROJECT).changes({ env: { GONE: "x" } }, "direnv");
  assert.deepEqual(changes, LOADED);
});

test("the library changes nothing when envloom runs the .envrc, and other projects still replay", async () => {
  const box = withLibrary(PROJECT);
  assert.deepEqual(box.changes({ env: { GONE: "x" } }), LOADED);
  box.write({ ".envrc": "export A=1\n" }).allowAll();
  assert.deepEqual((await box.load({ wantsReplay: true })).evaluation.replayObstacles, []);
});

test("direnv reloads for an approval, and for files that were read or looked for", needs("direnv"), () => {
  const box = withLibrary({ "app/.envrc": "use envloom\n" }).write({
    "app/mise.toml": envTable("A = 1", '_.file = ".env"'),
    "app/mise": "",
  });
  const prompt = prompts(box, "app/src");
  assert.match(prompt().stderr, /mise.toml is blocked/);
  assert.equal(prompt().stderr, "");
  box.allowAll();
  assert.equal(prompt().env.A, "1");
  box.write({ "app/.env": "B=1\n" });
  assert.equal(prompt().env.B, "1");
  // direnv compares whole seconds.
  utimesSync(box.write({ "app/.env": "B=2\n" }).path("app/.env"), 1, 1);
  assert.equal(prompt().env.B, "2");
  box.write({ ".config/mise/conf.d/a.toml": envTable("C = 1") }).allowAll();
  assert.equal(prompt().env.C, "1");
  box.write({ "~/.config/mise/config.toml": envTable("D = 1") });
  assert.equal(prompt().env.D, "1");
});

test("after a failure direnv loads none of the TOML, and tries again when it is mended", needs("direnv"), () => {
  const box = withLibrary({
    ".envrc": "use envloom\n",
    "mise.toml": envTable("A = 1", '_.file = ".env"'),
    ".env": "oops\n",
  });
  const prompt = prompts(box);
  const { env, stderr } = prompt();
  assert.deepEqual([env.A, /\.env:1/.test(stderr)], [undefined, true]);
  utimesSync(box.write({ ".env": "B=1\n" }).path(".env"), 1, 1);
  assert.equal(prompt().env.A, "1");
});

test("the folder is that of the .envrc which direnv loads, and approvals are the user's", needs("direnv"), () => {
  const box = withLibrary({
    ".envrc": lines("export XDG_DATA_HOME=$PWD/data PATH=/nowhere:$PATH", "use envloom"),
    "app/.envrc": "source_up\n",
    "app/mise.toml": envTable("A = 1"),
    "app/src/mise.toml": envTable("A = 2"),
  });
  mkdirSync(box.path("data"));
  assert.equal(prompts(box, "app/src")().env.A, "1");
});

test("envloom direnv knows only activate", () => {
  const { status, stderr } = new Sandbox().run(["direnv", "other"]);
  assert.deepEqual([status, /Run `envloom direnv activate`/.test(stderr)], [1, true]);
});
