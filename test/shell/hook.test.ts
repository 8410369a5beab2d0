import assert from "node:assert/strict";
import { existsSync, mkdirSync, symlinkSync, utimesSync } from "node:fs";
import { describe, test } from "node:test";
import { bash, fish, MAIN_SHELLS, zsh } from "../support/dialects.ts";
import { ENVLOOM, needs } from "../support/programs.ts";
import { Sandbox } from "../support/sandbox.ts";
import { Terminal } from "../support/terminal.ts";

const PROJECT = {
  ".envrc": "export A=1\nPATH_add bin\ndotenv\nwatch_file watched\nsource_env_if_exists .envrc.local\n",
  ".env": "B=2\n",
  "mise.toml": '[env]\nC = "{{config_root}}"\n',
  "sub/deep/.keep": "",
};

for (const shell of MAIN_SHELLS) {
  describe(`the ${shell.name} hook`, () => {
    const options = needs(shell.program, "python3");
    const onLinux = { skip: options.skip || (!existsSync("/proc/self/stat") && "needs /proc") };

    test("starts no process while nothing changes, outside a project or inside, or on a replay", onLinux, async (t) => {
      const terminal = await Terminal.open(t, new Sandbox(PROJECT).allowAll(), shell);
      const startsProcess = async (step) => {
        const before = terminal.childActivity;
        await step();
        return terminal.childActivity !== before;
      };
      assert.equal(terminal.nodeStarts, 0);
      assert.equal(await startsProcess(() => terminal.idle()), false);
      assert.equal(await startsProcess(() => terminal.cd("..")), false);
      assert.equal(await startsProcess(() => terminal.cd(".")), true);
      assert.equal(terminal.nodeStarts, 1);
      for (const folder of [".", "sub/deep", "sub", "~/", "sub/deep"]) {
        assert.equal(await startsProcess(() => terminal.cd(folder)), false, folder);
      }
      assert.equal(await terminal.value("B"), "2");
    });

    test("is quiet and free beside a blocked file too", onLinux, async (t) => {
      const terminal = await Terminal.open(t, new Sandbox(PROJECT), shell, { cwd: "." });
      const before = terminal.childActivity;
      assert.equal(await terminal.idle(), "");
      assert.equal(terminal.childActivity, before);
    });

    test("keeps the last status, whether it loads or not", options, async (t) => {
      const terminal = await Terminal.open(t, new Sandbox(PROJECT).allowAll(), shell);
      for (const command of ["sh -c 'exit 7'", `cd ${terminal.box.root}; sh -c 'exit 7'`, "cd; sh -c 'exit 7'"]) {
        await terminal.run(command);
        assert.equal(terminal.status, 7);
      }
    });

    test("may be evaluated again, even inside a project", options, async (t) => {
      const startup = `${shell.hook(ENVLOOM)}\n${shell.hook(ENVLOOM)}`;
      const terminal = await Terminal.open(t, new Sandbox(PROJECT).allowAll(), shell, { startup });
      const before = await terminal.env();
      assert.equal((await terminal.cd(".")).match(/export /g)?.length, 1);
      assert.equal(await terminal.run(shell.hook(ENVLOOM)), "");
      await terminal.cd("~/");
      assert.deepEqual(await terminal.env(), before);
      assert.equal(terminal.nodeStarts, 1);
    });

    test("takes over a parent shell's load without evaluating again, and can unload it", options, async (t) => {
      const box = new Sandbox({
        ".envrc": "echo ran >>runs; export A=1; PATH_add bin; export_alias hi 'echo hello'\n",
      });
      const terminal = await Terminal.open(t, box.allowAll(), shell);
      const { SHLVL: _, ...before } = await terminal.env();
      await terminal.cd(".");
      const inherited = await terminal.env();
      const { ENVLOOM_NODE: _node, ...env } = inherited;
      const child = await Terminal.open(t, box, shell, { cwd: ".", env });
      assert.equal(await child.run("hi"), "hello");
      assert.equal(child.nodeStarts, 1);
      assert.equal(box.read("runs"), "ran\n");
      assert.match(await child.cd("~/"), /unloading/);
      const elsewhere = await Terminal.open(t, box, shell, { env });
      for (const other of [child, elsewhere]) {
        const { SHLVL: _, ...after } = await other.env();
        assert.deepEqual({ ...after, ENVLOOM_NODE: "" }, { ...before, ENVLOOM_NODE: "" });
      }
    });

    test("gives back a variable that the shell had without exporting it", options, async (t) => {
      const terminal = await Terminal.open(t, new Sandbox(PROJECT).allowAll(), shell);
      await terminal.run(shell === fish ? "set -g B own" : "B=own");
      await terminal.cd(".");
      await terminal.cd("~/");
      assert.deepEqual([await terminal.run("echo $B"), await terminal.value("B")], ["own", undefined]);
    });

    test("pauses with off and resumes with on", options, async (t) => {
      const terminal = await Terminal.open(t, new Sandbox(PROJECT).allowAll(), shell, { cwd: "." });
      await terminal.run("envloom off");
      await terminal.cd("sub");
      assert.equal(await terminal.value("A"), undefined);
      await terminal.run("envloom on");
      assert.equal(await terminal.value("A"), "1");
    });

    test("sees an edit that keeps the file's time and size", options, async (t) => {
      const box = new Sandbox(PROJECT).allowAll();
      utimesSync(box.path(".env"), 1e9, 1e9);
      const terminal = await Terminal.open(t, box, shell, { cwd: "." });
      box.write({ ".env": "B=3\n" });
      utimesSync(box.path(".env"), 1e9, 1e9);
      await terminal.idle();
      assert.equal(await terminal.value("B"), "3");
    });

    test("watches a file dated 1970", options, async (t) => {
      const box = new Sandbox(PROJECT).allowAll();
      utimesSync(box.path(".env"), 0, 0);
      const terminal = await Terminal.open(t, box, shell, { cwd: "." });
      assert.deepEqual([await terminal.idle(), terminal.nodeStarts], ["", 1]);
    });

    test("follows MISE_ENV, and a profile's file in a folder below", options, async (t) => {
      const files = {
        "mise.toml": '[env]\nA = "base"\n',
        "mise.ci.toml": '[env]\nA = "ci"\n',
        "sub/mise.ci.toml": '[env]\nA = "sub"\n',
      };
      const terminal = await Terminal.open(t, new Sandbox(files).allowAll(), shell, { cwd: "." });
      await terminal.run(shell.set("MISE_ENV", "ci"));
      assert.equal(await terminal.value("A"), "ci");
      await terminal.cd("~/");
      await terminal.cd("sub");
      assert.equal(await terminal.value("A"), "sub");
      await terminal.run(shell.unset("MISE_ENV"));
      assert.equal(await terminal.value("A"), "base");
    });

    test("loads the global file everywhere, and .env once load_dotenv is on", options, async (t) => {
      const box = new Sandbox({ ".env": "B=1\n" });
      const terminal = await Terminal.open(t, box, shell, { cwd: "." });
      box.write({ "~/.config/direnv/direnv.toml": "[global]\nload_dotenv = true\n" });
      assert.match(await terminal.idle(), /\.env is blocked/);
      box.write({ "~/.config/mise/config.toml": '[env]\nG = "1"\n' });
      await terminal.envloom("allow");
      assert.equal(await terminal.value("B"), "1");
      await terminal.cd("/");
      const { B, G } = await terminal.env();
      assert.deepEqual([B, G], [undefined, "1"]);
    });

    test("finds the real project behind a symlink, in a folder with an awkward name", options, async (t) => {
      const name = `it's "a" $dir [*] \\ż`;
      const box = new Sandbox({ [`${name}/.envrc`]: "export A=$PWD\n", [`${name}/sub/.keep`]: "" }).allowAll();
      symlinkSync(box.path(`${name}/sub`), box.path("~/link"));
      const terminal = await Terminal.open(t, box, shell);
      for (const folder of ["~/link", name, "~/", "~/link"]) await terminal.cd(folder);
      assert.equal(await terminal.value("A"), box.path(name));
      assert.equal(terminal.nodeStarts, 1);
    });
  });
}

const UNUSUAL = [
  [bash, "set -u"],
  [bash, "set -a"],
  [bash, "set -f -C; shopt -s nocasematch failglob extglob; IFS=a"],
  [bash, "set -o posix"],
  [bash, "alias read=false printf=false trap=false local=false exec=false"],
  [bash, "set -k"],
  [zsh, "alias exec=false command=false local=false; setopt ignore_braces"],
  [zsh, "emulate ksh; setopt prompt_percent"],
  [fish, "alias path=false; alias contains=false; alias math=false; set IFS ''"],
  [zsh, "setopt no_unset warn_create_global all_export"],
  [zsh, "setopt ksh_arrays sh_word_split extended_glob rc_quotes no_clobber; IFS=a"],
] as const;

for (const [shell, setting] of UNUSUAL) {
  test(`the ${shell.name} hook works after: ${setting}`, needs(shell.program, "python3"), async (t) => {
    const box = new Sandbox({ ...PROJECT, ".env": `B="it's"\nD=''\n` }).allowAll();
    const terminal = await Terminal.open(t, box, shell, { startup: `${setting}\n${shell.hook(ENVLOOM)}` });
    assert.equal(terminal.greeting, "");
    const before = await terminal.env();
    assert.deepEqual(
      Object.keys(before).filter((name) => /envloom_|^_el_/.test(name)),
      [],
    );
    const first = await terminal.cd(".");
    assert.match(first, /^(envloom: (loading|export) .*\n?)+$/);
    assert.equal(await terminal.cd("~/"), "envloom: unloading");
    assert.equal(await terminal.cd("."), first);
    box.write({ ".env": `B="IT'S"\n` });
    await terminal.idle();
    assert.equal(await terminal.value("B"), "IT'S");
    await terminal.cd("~/");
    assert.deepEqual(await terminal.env(), before);
    assert.equal(terminal.nodeStarts, 2);
  });
}

for (const shell of [bash, zsh]) {
  test(
    `${shell.name} keeps its aliases, and its unexported variables to itself`,
    needs(shell.program, "python3"),
    async (t) => {
      const box = new Sandbox({ ".envrc": 'export NODE_ENV="seen:${NODE_ENV-}"' }).allowAll();
      const startup = `alias hi='echo hello'; NODE_ENV=own\n${shell.hook(ENVLOOM)}`;
      const terminal = await Terminal.open(t, box, shell, { startup, cwd: "." });
      assert.equal(await terminal.value("NODE_ENV"), "seen:");
      await terminal.cd("~/");
      assert.equal(await terminal.value("NODE_ENV"), undefined);
      assert.equal(await terminal.run("hi $NODE_ENV"), "hello own");
    },
  );

  test(`a trace of ${shell.name} shows no value`, needs(shell.program, "python3"), async (t) => {
    const terminal = await Terminal.open(t, new Sandbox({ ".envrc": "export A=s3cret\n" }).allowAll(), shell);
    await terminal.run("set -x");
    assert.doesNotMatch((await terminal.cd(".")) + (await terminal.idle()), /s3cret/);
    assert.match(await terminal.run("echo $A"), /\+.*echo s3cret/);
  });

  test(
    `${shell.name} never evaluates a value for the user's integer variable`,
    needs(shell.program, "python3"),
    async (t) => {
      const box = new Sandbox({ ".envrc": "export COUNT='path[$(touch ran)]' FIXED=new OK=1 UID\n" }).allowAll();
      const terminal = await Terminal.open(t, box, shell);
      await terminal.run("typeset -i COUNT=1; readonly FIXED=old");
      assert.match(await terminal.cd("."), /COUNT is not set.*\n.*FIXED is not set/);
      const { OK, UID } = await terminal.env();
      assert.deepEqual([OK, UID], ["1", String(process.getuid?.())]);
      assert.equal(existsSync(box.path("ran")), false);
      assert.equal(await terminal.cd("~/"), "envloom: unloading");
      assert.equal(await terminal.value("UID"), undefined);
    },
  );
}

for (const form of [`'echo "mine $?"'`, `('echo first' 'echo "mine $?"')`]) {
  test(`PROMPT_COMMAND=${form} keeps running`, needs("python3"), async (t) => {
    const startup = `PROMPT_COMMAND=${form}\n${bash.hook(ENVLOOM)}`;
    const terminal = await Terminal.open(t, new Sandbox(PROJECT).allowAll(), bash, { startup, cwd: "." });
    assert.match(await terminal.run("echo $A; false"), /^1\n(first\n)?mine 1$/);
  });
}

test(
  "with stamps in whole seconds, as for bash 3.2, an edit is seen and a settled project needs no Node",
  needs("python3"),
  async (t) => {
    const box = new Sandbox({
      ".envrc": "watch_file large; export A=$(head -c 1 large)\n",
      large: "a".repeat(20_000),
    }).allowAll();
    const future = Date.now() / 1000 + 1;
    utimesSync(box.path("large"), future, future);
    const terminal = await Terminal.open(t, box, bash, {
      startup: `${bash.hook(ENVLOOM)}; __envloom_coarse=1`,
      cwd: ".",
    });
    box.write({ large: "b".repeat(20_000) });
    utimesSync(box.path("large"), 1e9, 1e9);
    utimesSync(box.path(".envrc"), 1e9, 1e9);
    await terminal.idle();
    assert.equal(await terminal.value("A"), "b");
    const starts = terminal.nodeStarts;
    await terminal.idle();
    assert.equal(terminal.nodeStarts, starts);
  },
);

test(
  "`export` alone at each prompt loads and unloads, and starts Node only for a change",
  needs("zsh", "python3"),
  async (t) => {
    const box = new Sandbox(PROJECT).allowAll();
    mkdirSync(box.path("~/bin"));
    symlinkSync(ENVLOOM, box.path("~/bin/direnv"));
    const startup = `_direnv_hook() { eval "$(~/bin/direnv export zsh)" }; precmd_functions=(_direnv_hook)`;
    const terminal = await Terminal.open(t, box, zsh, { startup });
    const before = await terminal.env();
    assert.match(await terminal.cd("."), /^direnv: loading/);
    await terminal.cd("sub/deep");
    assert.equal(await terminal.value("B"), "2");
    assert.equal(terminal.nodeStarts, 1);
    box.write({ ".env": "B=3\n" });
    await terminal.idle();
    assert.equal(await terminal.value("B"), "3");
    assert.equal(await terminal.cd("~/"), "direnv: unloading");
    assert.deepEqual(await terminal.env(), before);
    assert.equal(terminal.nodeStarts, 3);
  },
);

test(
  "fish's universal variables can be overridden but not unset, and come back as they were",
  needs("fish", "python3"),
  async (t) => {
    const box = new Sandbox({ ".envrc": "unset U\nexport V=new\n" }).allowAll();
    const terminal = await Terminal.open(t, box, fish, { startup: `set -Ux U u; set -Ux V v\n${fish.hook(ENVLOOM)}` });
    for (let visit = 0; visit < 2; visit++) {
      assert.match(await terminal.cd("."), /U stays set: it is universal/);
      assert.equal(await terminal.value("V"), "new");
      await terminal.cd("~/");
      assert.deepEqual([await terminal.value("U"), await terminal.value("V")], ["u", "v"]);
    }
    await terminal.run("set -Ux U 1; set -Ux V 2");
    assert.deepEqual([await terminal.value("U"), await terminal.value("V")], ["1", "2"]);
  },
);

test("doctor sees a hook that a later line has displaced", needs("python3"), async (t) => {
  const startup = `${bash.hook(ENVLOOM)}\nPROMPT_COMMAND=:`;
  const terminal = await Terminal.open(t, new Sandbox(), bash, { startup });
  assert.match(await terminal.run("envloom -C . doctor"), /never run in this bash.*replaces PROMPT_COMMAND/);
  assert.equal(terminal.status, 1);
});

test("a bash before 4.4 gives back a variable that it had without exporting it", needs("python3"), async (t) => {
  const box = new Sandbox({ ".envrc": "export OWN=project\n" }).allowAll();
  const startup = `OWN=mine; eval "$(${ENVLOOM} hook bash | sed 's/>= 404/>= 9999/')"`;
  const terminal = await Terminal.open(t, box, bash, { startup, cwd: "." });
  assert.equal(await terminal.value("OWN"), "project");
  await terminal.cd("~/");
  assert.equal(await terminal.run("echo $OWN $__envloom_coarse; printenv OWN"), "mine 1");
});
