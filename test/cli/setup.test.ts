import assert from "node:assert/strict";
import { existsSync, lstatSync, rmSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { bash, MAIN_SHELLS } from "../support/dialects.ts";
import { ENVLOOM, needs } from "../support/programs.ts";
import { Sandbox } from "../support/sandbox.ts";
import { Terminal } from "../support/terminal.ts";

for (const shell of MAIN_SHELLS) {
  test(`setup detects ${shell.name}, and the line that it adds works`, needs(shell.program, "python3"), async (t) => {
    const box = new Sandbox({ ".envrc": "export A=1\n" }, { SHELL: `/bin/${shell.name}` }).allowAll();
    const first = await Terminal.open(t, box, shell, { startup: "" });
    assert.match(await first.envloom("doctor"), /problem .*\n +fix: envloom setup/);
    const line = /^ {4}(.*hook .*)$/m.exec(await first.envloom("setup"))?.[1];
    const [file] = Object.keys(shell.start("", box.home).files);
    assert.ok(line && box.read(file).includes(line));
    assert.match(await first.envloom("setup"), /already in/);

    const second = await Terminal.open(t, box, shell, { startup: line, cwd: "." });
    assert.equal(await second.value("A"), "1");
    assert.match(await second.run("envloom doctor"), new RegExp(`the hook is active in this ${shell.name}`));
    assert.equal(second.status, 0);
  });
}

test("setup keeps a linked start-up file a link, makes the direnv link, and undoes both", () => {
  const original = 'alias x=y\neval "$(mise activate bash)"\n';
  const box = new Sandbox({ "~/dotfiles/bashrc": original });
  symlinkSync("dotfiles/bashrc", box.path("~/.bashrc"));
  box.run(["setup", "bash", "--link-direnv", "--dry-run"]);
  assert.deepEqual([box.read("~/.bashrc"), existsSync(box.path("~/.local"))], [original, false]);
  assert.match(box.run(["setup", "bash", "--link-direnv"]).stdout, /\.bashrc:2 hooks in mise/);
  assert.ok(lstatSync(box.path("~/.bashrc")).isSymbolicLink());
  assert.equal(box.spawn(box.path("~/.local/bin/direnv"), ["version"]).stdout, "2.37.1\n");
  box.run(["setup", "--undo"]);
  assert.deepEqual([box.read("~/.bashrc"), existsSync(box.path("~/.local/bin/direnv"))], [original, false]);
});

test("setup is not misled by another shell's hook, and finds direnv in a list of plugins", () => {
  const box = new Sandbox({ "~/.zshrc": 'eval "$(envloom hook bash)"\nplugins=(\n  git # or direnv\n  direnv\n)\n' });
  assert.match(box.run(["setup", "zsh"]).stdout, /^Added to .*\.zshrc:4 hooks in direnv/s);
  assert.equal(box.run(["setup", "--undo", "ksh"]).status, 1);
  assert.match(box.read("~/.zshrc"), /hook zsh/);
});

test("setup never replaces another direnv", () => {
  const box = new Sandbox({ "~/.local/bin/direnv": "real" });
  assert.match(box.run(["setup", "zsh", "--link-direnv"]).stderr, /exists and is not envloom/);
  box.run(["setup", "--undo"]);
  assert.equal(box.read("~/.local/bin/direnv"), "real");
});

test("doctor names each fault, and the commands that it gives mend them", needs("git", "python3"), () => {
  const toml =
    '[env]\n_.file = ".env"\n_.python.venv = { path = ".venv", create = true, python_create_args = ["--without-pip"] }\n[tools]\nterraform = "1.7"\n';
  const rc = `${bash.hook(ENVLOOM)}\neval "$(direnv hook bash)"\n`;
  const box = new Sandbox({ "mise.toml": toml, ".env": "KEY=1\n", "~/.bashrc": rc }, { SHELL: "/bin/bash" }).allowAll();
  box.changes();
  for (const name of ["python", "python3"]) rmSync(box.path(`.venv/bin/${name}`));
  box.write({ ".envrc": "export A=1\n" }).spawn("sh", ["-c", "git init -q && git add .env"]);
  const faults = () =>
    JSON.parse(box.run(["doctor", "--json"], { env: { __ENVLOOM_HOOKED: "bash" } }).stdout).filter(
      ({ level }) => level !== "ok",
    );
  const found = faults();
  assert.deepEqual(
    found.map(({ check }) => check),
    ["rivals", "approval", "tools", "venv", "secrets"],
  );
  assert.match(found[2].fix, /install terraform@1\.7/);
  const PATH = `${ENVLOOM.replace(/\/envloom$/, "")}:${box.env.PATH}`;
  for (const { check, fix } of found)
    if (check !== "tools") assert.equal(box.spawn("bash", ["-c", fix], { env: { PATH } }).status, 0, fix);
  assert.deepEqual(
    faults().map(({ check }) => check),
    ["tools"],
  );
});
