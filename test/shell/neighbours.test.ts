import assert from "node:assert/strict";
import { mkdirSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { bash, MAIN_SHELLS, zsh } from "../support/dialects.ts";
import { ENVLOOM, needs, program } from "../support/programs.ts";
import { Sandbox } from "../support/sandbox.ts";
import { Terminal } from "../support/terminal.ts";

const FILES = {
  "both/mise.toml": '[env]\nA = "toml"\nB = "toml"\n_.path = "toml-bin"\n',
  "both/.envrc": 'export B="$B+rc"\nPATH_add rc-bin\n',
  "used/mise.toml": '[env]\nA = "used"\n_.path = "toml-bin"\n',
  "used/.envrc": "use envloom\nPATH_add rc-bin\n",
  "toml/mise.toml": '[env]\nA = "alone"\n_.path = "toml-bin"\n',
};

const theirs = (env: object) => Object.fromEntries(Object.entries(env).filter(([name]) => !/^_*MISE_/.test(name)));

/** A variable that mise has set stays mise's. */
async function tour(terminal: Terminal, box: Sandbox, peer = "direnv") {
  const before = theirs(await terminal.env());
  const shows = async (A, B, ...folders) => {
    const env = await terminal.env();
    const added = env.PATH.split(":").filter((entry) => entry.startsWith(box.root));
    assert.deepEqual(
      [env.A, env.B, added],
      [A, peer === "mise" ? B.replace(/\+.*/, "") : B, folders.map((folder) => box.path(folder))],
    );
  };
  await terminal.cd("both");
  await shows("toml", "toml+rc", "both/rc-bin", "both/toml-bin");
  await terminal.cd("~/");
  assert.deepEqual(theirs(await terminal.env()), before);

  await terminal.cd("toml");
  await shows("alone", "parent", "toml/toml-bin");
  await terminal.cd("both");
  await shows("toml", "toml+rc", "both/rc-bin", "both/toml-bin");
  await terminal.cd("used");
  await shows("used", "parent", "used/rc-bin", "used/toml-bin");
  await terminal.cd("both");
  box.write({ "both/.envrc": 'export B="$B+edited"\nPATH_add rc-bin\n' }).allowAll();
  await terminal.idle();
  await shows("toml", "toml+edited", "both/rc-bin", "both/toml-bin");
  box.write({ "both/mise.toml": '[env]\nB = "new"\n_.path = "toml-bin"\n' }).allowAll();
  await terminal.idle();
  await shows(undefined, "new+edited", "both/rc-bin", "both/toml-bin");
  await terminal.cd("~/");
  assert.deepEqual(theirs(await terminal.env()), before);
}

for (const shell of MAIN_SHELLS) {
  for (const [peer, words] of [
    ["direnv", "hook"],
    ["mise", "activate"],
  ]) {
    for (const order of ["before", "after"]) {
      test(
        `in ${shell.name} with our hook ${order} ${peer}'s, nothing is applied twice or left behind`,
        needs(shell.program, peer, "python3"),
        async (t) => {
          const box = new Sandbox(FILES, {
            B: "parent",
            MISE_OFFLINE: "1",
            MISE_TRUSTED_CONFIG_PATHS: "<ROOT>",
          }).allowAll();
          box.write({ "~/.config/direnv/lib/use_envloom.sh": box.run(["direnv", "activate"]).stdout });
          const command = `${program(peer)} ${words} ${shell.name}`;
          const lines = [shell.hook(ENVLOOM), shell.name === "fish" ? `${command} | source` : `eval "$(${command})"`];
          const startup = (order === "before" ? lines : lines.reverse()).join("\n");
          await tour(await Terminal.open(t, box, shell, { startup }), box, peer);
        },
      );
    }
  }
}

test(
  "beside a direnv hook that is envloom under that name, nothing is applied twice either",
  needs("zsh", "python3"),
  async (t) => {
    const box = new Sandbox(FILES, { B: "parent" }).allowAll();
    mkdirSync(box.path("~/bin"));
    symlinkSync(ENVLOOM, box.path("~/bin/direnv"));
    const startup = `${zsh.hook(ENVLOOM)}\n_direnv_hook() { eval "$(~/bin/direnv export zsh)" }; precmd_functions+=(_direnv_hook)`;
    await tour(await Terminal.open(t, box, zsh, { startup }), box);
  },
);

test("the real direnv unloads what envloom loaded, and the reverse", needs("direnv", "python3"), async (t) => {
  const box = new Sandbox(
    { ".envrc": "export A=1 B=new; unset C; PATH_add bin\n" },
    { B: "old", C: "here" },
  ).allowAll();
  const terminal = await Terminal.open(t, box, bash, { startup: "" });
  const before = await terminal.env();
  for (const [loader, unloader] of [
    [ENVLOOM, program("direnv")],
    [program("direnv"), ENVLOOM],
  ]) {
    await terminal.run(`cd ${box.root}; eval "$(${loader} export bash)"`);
    assert.equal(await terminal.value("B"), "new");
    await terminal.run(`cd; eval "$(${unloader} export bash)"`);
    assert.deepEqual(await terminal.env(), before);
  }
});
