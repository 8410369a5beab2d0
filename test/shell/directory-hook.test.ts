// zsh and fish load in the middle of a command line, within whatever ran cd.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fish, zsh } from "../support/dialects.ts";
import { ENVLOOM, needs, program } from "../support/programs.ts";
import { Sandbox } from "../support/sandbox.ts";
import { Terminal } from "../support/terminal.ts";

const PROJECT = { ".envrc": "export A=1\nPATH_add bin\n" };

for (const [shell, local] of [
  [zsh, "local PATH=$PATH"],
  [zsh, "local path=/nowhere"],
  [zsh, "local -x A=own"],
  [fish, "set -lx PATH /nowhere $PATH"],
  [fish, "set -lx A own"],
] as const) {
  const title = `in ${shell.name}, cd after \`${local}\` loads and leaves as any other`;
  test(title, needs(shell.program, "python3"), async (t) => {
    const box = new Sandbox(PROJECT).allowAll();
    const go = shell === zsh ? `go() { ${local}; cd $1 }` : `function go; ${local}; cd $argv; end`;
    const terminal = await Terminal.open(t, box, shell, { startup: `${go}\n${shell.hook(ENVLOOM)}` });
    const before = await terminal.env();
    for (let visit = 0; visit < 2; visit++) {
      await terminal.run(`go ${box.root}`);
      const { A, PATH } = await terminal.env();
      assert.deepEqual([A, PATH], ["1", `${box.root}/bin:${before.PATH}`]);
      await terminal.run("go ~");
      assert.deepEqual(await terminal.env(), before);
    }
  });
}

for (const shell of [zsh, fish]) {
  const options = needs(shell.program, "python3");

  test(`in ${shell.name}, a command after cd has the environment, in a function too`, options, async (t) => {
    const box = new Sandbox(PROJECT).allowAll();
    const terminal = await Terminal.open(t, box, shell);
    assert.match(await terminal.run(`cd ${box.root} && printenv A; cd`), /^1$/m);
    const go =
      shell === zsh
        ? "go() { local TO=$1; cd $TO; printenv A }"
        : "function go; set -lx TO $argv; cd $TO; printenv A; end";
    assert.match(await terminal.run(`${go}; go ${box.root}`), /^1$/m);
  });

  test(`in ${shell.name}, Ctrl-C during the load drops the command after cd`, options, async (t) => {
    const box = new Sandbox({ ".envrc": "echo started\nsleep 600\n" }).allowAll();
    const terminal = await Terminal.open(t, box, shell);
    terminal.start(`cd ${box.root} && echo went"" on`);
    await terminal.until(/started/);
    terminal.type("\x03");
    assert.doesNotMatch(await terminal.prompt(), /went on/);
    assert.equal(await terminal.idle(), "");
  });
}

test("zsh's `typeset -U path` gets its order back", needs("zsh", "python3"), async (t) => {
  const box = new Sandbox({ ".envrc": "PATH_add /bin\nPATH_add bin\n" }).allowAll();
  const terminal = await Terminal.open(t, box, zsh, { startup: `typeset -U path PATH\n${zsh.hook(ENVLOOM)}` });
  const before = await terminal.env();
  await terminal.cd(".");
  await terminal.cd("~/");
  assert.deepEqual(await terminal.env(), before);
});

test("a fish script's cd loads nothing", needs("fish"), () => {
  const box = new Sandbox(PROJECT).allowAll();
  const script = `${fish.hook(ENVLOOM)}; cd ${box.root}; echo "[$A]"`;
  assert.equal(box.spawn(program("fish"), ["-c", script], { cwd: "~/" }).stdout, "[]\n");
});
