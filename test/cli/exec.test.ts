import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "node:test";
import { ENVLOOM } from "../support/programs.ts";
import { Sandbox } from "../support/sandbox.ts";

const project = () =>
  new Sandbox({
    "app/.envrc": "export A=1; PATH_add bin\n",
    "app/bin/tool": '#!/bin/sh\necho "$A $PWD $*"\n',
  }).allowAll();

test("the status, the streams and the arguments pass through", () => {
  const script = 'cat; echo "$A $1 $2" >&2; exit 42';
  const { status, stdout, stderr } = project().run(["exec", "app", "sh", "-c", script, "sh", "--help", "-C"], {
    input: "typed",
  });
  assert.deepEqual([status, stdout], [42, "typed"]);
  assert.match(stderr, /^1 --help -C$/m);
});

test("the command takes over the process, so it gets the signals and may die of them", async () => {
  const box = project();
  const child = spawn(ENVLOOM, ["exec", "app", "sh", "-c", "echo $$; exec sleep 600"], { cwd: box.root, env: box.env });
  assert.equal(Number((await once(child.stdout, "data"))[0]), child.pid);
  child.kill("SIGTERM");
  assert.deepEqual(await once(child, "exit"), [null, "SIGTERM"]);
});

test("DIR chooses the environment, -C the folder too, and -- means the current one", () => {
  const box = project();
  const app = box.path("app");
  assert.equal(box.run(["exec", "app", "tool", "x"]).stdout, `1 ${box.root} x\n`);
  assert.equal(box.run(["exec", "app/bin/tool"]).stdout, `1 ${box.root} \n`);
  assert.equal(box.run(["-C", "app", "exec", "--", "tool"]).stdout, `1 ${app} \n`);
  assert.equal(box.run(["exec", "--", "tool", "--", "y"], { cwd: "app" }).stdout, `1 ${app} -- y\n`);
});

test("a blocked file or a missing command is refused", () => {
  const box = project();
  const missing = box.run(["exec", "app", "no-such-tool"]);
  assert.equal(missing.status, 127);
  assert.match(missing.stderr, /no-such-tool was not found on PATH/);
  const blocked = box.write({ "mise.toml": "[env]\nB = '1'\n" }).run(["exec", "app", "tool"]);
  assert.deepEqual([blocked.status, blocked.stdout], [1, ""]);
  assert.match(blocked.stderr, /mise\.toml is blocked/);
});

test("the caller's environment arrives untouched, though it would break Node or bash", () => {
  const env = {
    NODE_OPTIONS: "--require /no/such.js",
    NODE_EXTRA_CA_CERTS: "/no/such.pem",
    "a.b": "1",
    "BASH_FUNC_cd%%": "() { exit 9\n}",
  };
  assert.deepEqual(project().changes({ cwd: "app", env }), { A: "1", PATH: "<ROOT>/app/bin:<PATH>" });
});

test("another project's load is taken out first", () => {
  const box = project().write({ "other/.envrc": "export B=1\n" }).allowAll();
  const env = JSON.parse(box.run(["export", "json"], { cwd: "app" }).stdout);
  assert.deepEqual(box.changes({ cwd: "other", env }), { A: null, B: "1", PATH: "<PATH>" });
});

test("names that bash cannot hold reach the command, and -E chooses a profile", () => {
  const box = new Sandbox({ "mise.ci.toml": '[env]\n"my.name" = "1"\nUID = "4321"\n' }).allowAll();
  const lines = box.run(["exec", "-E", "ci", "--", "env"]).stdout.split("\n");
  assert.deepEqual(lines.filter((line) => /^(my\.name|UID|MISE_ENV)=/.test(line)).sort(), [
    "MISE_ENV=ci",
    "UID=4321",
    "my.name=1",
  ]);
});

test("a folder and an argument that are not UTF-8 work", () => {
  const box = new Sandbox();
  const script = `mkdir $'\\xff' && cd $'\\xff' && echo 'export A=$PWD' >.envrc && "$0" allow && "$0" exec . sh -c 'echo "$A" "$0"' $'\\xfe'`;
  assert.equal(box.spawn("bash", ["-c", script, ENVLOOM]).stdout, `${box.root}/\udcff \udcfe\n`);
});

test("`exec --`, env and explain print problems, but no status lines", () => {
  const box = new Sandbox({ ".envrc": "source_env other\nlog_error careful\n", other: "export A=1\n" }).allowAll();
  for (const words of [["exec", "--", "true"], ["env"], ["explain", "A"]]) {
    assert.equal(box.run(words).stderr, "envloom: careful\n");
  }
  assert.match(box.run(["exec", ".", "true"]).stderr, /loading .*\.envrc\n.*loading .*other\n/);
});
