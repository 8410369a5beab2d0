import assert from "node:assert/strict";
import { utimesSync } from "node:fs";
import { test } from "node:test";
import { decodeDump, decodeWatches, encodeDump, encodeWatches } from "../../src/env/direnv-format.ts";
import { needs, program } from "../support/programs.ts";
import { Sandbox } from "../support/sandbox.ts";

const box = new Sandbox({ "tree/a": "", "tree/deep/b": "", ".env": "A='1 2'\nB=$HOME" });
utimesSync(box.path("tree/a"), 100, 100);
const DIRENV_WATCHES = encodeWatches([
  { path: box.path("tree/a"), modtime: 100, exists: true },
  { path: box.path(".env"), modtime: 0, exists: false },
]);
const env = { DIRENV_WATCHES };

for (const args of [
  ["watch", "json", "tree/a", "none"],
  ["watch-dir", "json", "tree"],
  ["watch-list", "json"],
]) {
  test(`${args[0]} adds the same watches as direnv's`, needs("direnv"), () => {
    const options = { env, input: `12 ${box.path("with space")}\n` };
    const watches = ({ stdout }) => decodeWatches(JSON.parse(stdout).DIRENV_WATCHES);
    assert.deepEqual(watches(box.run(args, options)), watches(box.spawn(program("direnv"), args, options)));
  });
}

test("watch-print lists the watches, and current tells whether one is as it was", () => {
  assert.equal(box.run(["watch-print", "--null"], { env }).stdout, `${box.path("tree/a")}\0${box.path(".env")}\0`);
  assert.deepEqual(
    ["tree/a", ".env", "other"].map((name) => box.run(["current", name], { env }).status),
    [0, 1, 1],
  );
});

test("direnv reads our dump, and we read direnv's", needs("direnv"), () => {
  const options = { env: { VALUE: "é\n'" } };
  const shown = box.spawn(program("direnv"), ["show_dump", box.run(["dump"], options).stdout]).stdout;
  assert.equal(JSON.parse(shown).VALUE, "é\n'");
  assert.equal(
    JSON.parse(box.run(["show_dump", box.spawn(program("direnv"), ["dump"], options).stdout]).stdout).VALUE,
    "é\n'",
  );
});

test("dump writes to DIRENV_DUMP_FILE_PATH or a descriptor, in any target's form", () => {
  assert.equal(box.run(["dump"], { env: { DIRENV_DUMP_FILE_PATH: "~dump" } }).stdout, "");
  assert.equal(decodeDump(box.read("~dump")).get("HOME"), box.home);
  assert.equal(JSON.parse(box.run(["dump", "json", "2"]).stderr).HOME, box.home);
});

test("apply_dump and dotenv print code for bash", () => {
  box.write({ saved: encodeDump(new Map(Object.entries({ ...box.env, NEW: "it's" }))) });
  const code = box.run(["apply_dump", "saved"], { env: { GONE: "1" } }).stdout + box.run(["dotenv"]).stdout;
  const { stdout } = box.spawn("bash", ["--norc", "-c", `${code}echo "$NEW|\${GONE-unset}|$A|$B"`], {
    env: { GONE: "1" },
  });
  assert.equal(stdout, `it's|unset|1 2|${box.home}\n`);
});

test("log takes its level with one dash or two, and a message that starts with one", () => {
  const options = { env: { DIRENV_LOG_FORMAT: "[%s]" } };
  assert.equal(
    box.run(["log", "-status", "-x"], options).stderr + box.run(["log", "--error", "a", "b"], options).stderr,
    "[-x]\n[a b]\n",
  );
});

test("check-required names the files that allow has not yet approved", () => {
  const own = new Sandbox({ ".envrc": "require_allowed a.lock", "a.lock": "" });
  const check = () => own.run(["check-required", "json", ".envrc", "a.lock"]).stdout;
  assert.deepEqual(JSON.parse(check()), { DIRENV_REQUIRED: "a.lock" });
  own.run(["allow"]);
  assert.equal(check(), "");
});

test("damaged input is refused in a line", () => {
  for (const [args, message] of [
    [["dump", "gzenv", "99"], /cannot be written to 99 /],
    [["show_dump", "x"], /the dump is damaged/],
    [["watch-list"], /line 1 is not/],
    [["dotenv", "bash", "none"], /none is not a file/],
  ] as const) {
    const { status, stderr } = box.run([...args], { input: "nonsense\n" });
    assert.deepEqual([status, stderr.trimEnd().split("\n").length], [1, 1]);
    assert.match(stderr, message);
  }
});
