// Scripts that the analysis calls plain, in a real shell: each is replayed, and no longer once its input has changed.
import assert from "node:assert/strict";
import { test } from "node:test";
import { bash } from "../support/dialects.ts";
import { needs } from "../support/programs.ts";
import { type Files, Sandbox } from "../support/sandbox.ts";
import { Terminal } from "../support/terminal.ts";

/** Each script sets A to "old", and to "new" after the change, which runs in the project's folder. */
const CASES: [script: string, files: Files, change: string][] = [
  ["set -a; source .env; set +a", { ".env": "A=old" }, "echo A=new >.env"],
  ["set -a; . .env", { ".env": "\ufeffA=old\r\n" }, "echo A=new >.env"],
  [". ./a.sh", { "a.sh": ". ./b.sh", "b.sh": "export A=${SEED:-old}" }, "export SEED=new"],
  [". ./a.sh; . ./$NEXT", { "a.sh": "NEXT=b.sh", "b.sh": "export A=old" }, "echo export A=new >b.sh"],
  ["export A=old; [ -f own ] && source own", {}, "echo A=new >own"],
  [
    "PATH_add bin; source x.sh; PATH_rm '*/project/bin'",
    { "x.sh": "export A=old", "bin/y": "" },
    "echo export A=new >bin/x.sh",
  ],
  ['export A=old; L="x y"; for f in $L; do [ -f "$f" ] && A=new; done', {}, "touch y"],
  ['export A=old; [ -f "$direnv_config_dir/x" ] && A=new', { "~/.config/direnv/y": "" }, "touch ~/.config/direnv/x"],
  ['export A=old; [ "$(find_up marker)" ] || A=new', { marker: "" }, "rm marker; mkdir marker"],
  ["export A=old; dotenv_if_exists conf", { "conf/x": "" }, "rm -r conf; echo A=new >conf"],
];

async function comingBack(terminal: Terminal, name: string) {
  await terminal.cd("~/");
  const before = terminal.nodeStarts;
  await terminal.cd(".");
  return { value: await terminal.value(name), isReplayed: terminal.nodeStarts === before };
}

for (const [script, files, change] of CASES) {
  test(`\`${script}\` is replayed until \`${change}\``, needs("python3"), async (t) => {
    const box = new Sandbox({ ".envrc": script, ...files }).allowAll();
    const terminal = await Terminal.open(t, box, bash, { cwd: "." });
    assert.deepEqual(await comingBack(terminal, "A"), { value: "old", isReplayed: true });
    await terminal.cd("~/");
    await terminal.run(`cd ${box.root}; ${change}; cd`);
    assert.deepEqual(await comingBack(terminal, "A"), { value: "new", isReplayed: false });
  });
}

test("the activate script of a real venv is replayed", needs("python3"), async (t) => {
  const box = new Sandbox({ ".envrc": "source .venv/bin/activate\nset -a\nsource .env\n", ".env": "A=1\n" }).allowAll();
  box.spawn("python3", ["-m", "venv", "--without-pip", ".venv"]);
  const terminal = await Terminal.open(t, box, bash, { cwd: "." });
  assert.deepEqual(await comingBack(terminal, "VIRTUAL_ENV"), { value: box.path(".venv"), isReplayed: true });
});

test("a path that goes up from a symlink follows the link when it changes", needs("python3"), async (t) => {
  const files = { ".envrc": "dotenv link/../vars", "a/vars": "A=old", "a/x/y": "", "b/vars": "A=new", "b/x/y": "" };
  const box = new Sandbox(files).allowAll();
  box.spawn("ln", ["-s", "a/x", "link"]);
  const terminal = await Terminal.open(t, box, bash, { cwd: "." });
  assert.deepEqual(await comingBack(terminal, "A"), { value: "old", isReplayed: true });
  box.spawn("ln", ["-sfn", "b/x", "link"]);
  assert.deepEqual(await comingBack(terminal, "A"), { value: "new", isReplayed: false });
});

test("a .env that is a named pipe is read again", needs("python3"), async (t) => {
  const box = new Sandbox({ ".envrc": "dotenv" }).allowAll();
  box.spawn("mkfifo", [".env"]);
  const terminal = await Terminal.open(t, box, bash);
  for (const value of ["old", "new"]) {
    await terminal.cd("~/");
    await terminal.run(`(timeout 60 sh -c 'echo A=${value} >${box.path(".env")}' &)`);
    assert.deepEqual(await comingBack(terminal, "A"), { value, isReplayed: false });
  }
});
