// What users have stored must open in every later release. These samples are never regenerated: add new ones beside them.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { readSlot } from "../src/loader/state.ts";
import { Sandbox } from "./support/sandbox.ts";

const hash = (text: string) => createHash("sha256").update(text).digest("hex");
const encoded = (json: string) => deflateSync(json).toString("base64").replaceAll("+", "-").replaceAll("/", "_");

const DIFF = encoded('{"p":{"A":"old"},"n":{"A":"new","B":"added"}}');
const stateOf = (more = "") =>
  encoded(`{"version":1,"id":"0","plan":{"names":[".envrc"],"watches":[["/gone/.envrc","content"]],"trees":[]},
    "files":[{"path":"/gone/.envrc","trust":"allowed"}],"applied":true,"aliases":[["ll","ls -l"]],
    "hooks":[{"event":"unload","root":"/gone","action":{"argv":["echo","left"],"env":{}}}],"cwd":"/gone"${more}}`);

test("a shell with state of version 1 is unloaded, its alias and hook included", () => {
  const env = { A: "new", B: "added", DIRENV_DIFF: DIFF, DIRENV_DIR: "-/gone", __ENVLOOM_STATE: stateOf() };
  const { stdout, stderr } = new Sandbox().run(["export", "bash"], { env });
  assert.match(stdout, /unalias -- 'll'.*export A='old';\n/s);
  assert.match(stdout, /^unset -v B;$/m);
  assert.equal(stderr, "left\nenvloom: unloading\n");
});

test("state of version 1 that is in parts, or beside direnv's, brings its own diff", () => {
  const state = stateOf(`,"diff":"${DIFF}"`);
  const env = new Map(Object.entries({ __ENVLOOM_SIDE: state.slice(0, 40), __ENVLOOM_SIDE_1: state.slice(40) }));
  assert.deepEqual([...readSlot(env, "side").diff.before], [["A", "old"]]);
});

test("protocol 1 gives a running hook every field that it reads", () => {
  const box = new Sandbox({ ".envrc": "export A=1\n" }).allowAll();
  const show = `printf '%s\\n' "$_el_answer" "\${__envloom_after[*]}"; eval "$__envloom_guard"; compgen -v __envloom_`;
  const record = box.run(["prompt", "1", "bash", "load", ""]).stdout;
  const [answer, after, ...fields] = box.spawn("bash", ["--norc", "-c", record + show]).stdout.split("\n");
  assert.deepEqual([answer, after], ["loads", "A =1"]);
  const read = `before after lists books guard alias unalias hooks farewell inputs replay_guard expires said
    root pin names folders nested absent present unreadable stamps timed links texts exact`.split(/\s+/);
  assert.deepEqual(
    read.filter((name) => !fields.includes(`__envloom_${name}`)),
    [],
  );
});

test("stored approvals, pins, required files and copies hold", () => {
  const [script, helper] = ["source_env helper\nrequire_allowed lock\nexport B=2\n", "export A=1\n"];
  const box = new Sandbox({ ".envrc": script, helper, lock: "locked" });
  const [envrc, data] = [box.path(".envrc"), "~/.local/share"];
  box.write({
    [`${data}/direnv/allow/${hash(`${envrc}\n${script}`)}`]: `${envrc}\n`,
    [`${data}/envloom/pins/${hash(envrc)}`]: `{"version":1,"envrc":"${envrc}","files":{"${box.path("helper")}":"${hash(helper)}"}}`,
    [`${data}/envloom/required/${hash(`${envrc}\n`)}/${hash(`${box.path("lock")}\n`)}`]: hash("locked"),
    [`${data}/envloom/approved/${hash(box.path("helper"))}`]: `${box.path("helper")}\0${helper}`,
  });
  assert.deepEqual(box.changes(), { A: "1", B: "2" });
  box.write({ helper: "export A=9\n" });
  assert.match(box.run(["review"]).stdout, /^-export A=1\n\+export A=9$/m);
});
