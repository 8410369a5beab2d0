// One table drives every shell.
import assert from "node:assert/strict";
import { renameSync, rmSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { describe, test } from "node:test";
import type { Dialect } from "../support/dialects.ts";
import { needs } from "../support/programs.ts";
import { type Files, Sandbox } from "../support/sandbox.ts";
import { Terminal } from "../support/terminal.ts";

interface Scenario {
  title: string;
  files: Files;
  env?: Record<string, string>;
  /** Leave the files unapproved. */
  blocked?: boolean;
  run(terminal: Terminal, box: Sandbox): Promise<void>;
}

const TEXT = `it's "$HOME" \`id\` $(id) ; & | * ! ~ # \\ {a,b} żółć 🙂\n\ttwo\n`;

export const SCENARIOS: Scenario[] = [
  {
    title: "a file is blocked and named once, loads when allowed, and is blocked again by an edit",
    files: { ".envrc": "export A=hidden-value; unset B; PATH_add bin\n" },
    env: { B: "parent" },
    blocked: true,
    async run(terminal, box) {
      assert.match(await terminal.cd("."), /project\/\.envrc is blocked.*envloom allow/);
      assert.doesNotMatch(await terminal.idle(), /envloom:/);
      assert.equal(await terminal.value("A"), undefined);

      const said = await terminal.envloom("allow");
      assert.match(said, /export \+A -B ~PATH/);
      assert.doesNotMatch(said, /hidden-value/);
      assert.equal(await terminal.value("A"), "hidden-value");

      box.write({ ".envrc": "export A=edited\n" });
      assert.match(await terminal.idle(), /is blocked/);
      const env = await terminal.env();
      assert.deepEqual([env.A, env.B], [undefined, "parent"]);
    },
  },
  {
    title: "deny unloads, and silences the file even after an edit",
    files: { ".envrc": "export A=1\n" },
    async run(terminal, box) {
      await terminal.cd(".");
      assert.doesNotMatch(await terminal.envloom("deny"), /blocked/);
      assert.equal(await terminal.value("A"), undefined);
      await terminal.cd("~/");
      box.write({ ".envrc": "export A=2\n" });
      assert.doesNotMatch(await terminal.cd("."), /envloom:/);
    },
  },
  {
    title: "leaving restores the environment exactly, each time",
    files: {
      ".envrc": "export NEW=1 OLD=changed EMPTY=; unset GONE; PATH_add bin\n",
      "mise.toml": '[env]\nTOML = "{{config_root}}"\n_.path = "tools"\n',
    },
    env: { OLD: "original", GONE: "here" },
    async run(terminal, box) {
      const before = await terminal.env();
      for (let round = 0; round < 2; round++) {
        await terminal.cd(".");
        const { NEW, OLD, EMPTY, GONE, TOML, PATH } = await terminal.env();
        const path = `${box.root}/bin:${box.root}/tools:${before.PATH}`;
        assert.deepEqual([NEW, OLD, EMPTY, GONE, TOML, PATH], ["1", "changed", "", undefined, box.root, path]);
        assert.match(await terminal.cd("~/"), /envloom: unloading/);
        assert.deepEqual(await terminal.env(), before);
      }
    },
  },
  {
    title: "what the user changed inside stays after leaving, a PATH entry too",
    files: { ".envrc": "export A=project B=project; PATH_add bin\n" },
    async run(terminal) {
      const before = await terminal.env();
      await terminal.cd(".");
      await terminal.run(terminal.shell.set("A", "mine"));
      await terminal.run(terminal.shell.set("OWN", "1"));
      await terminal.run(terminal.shell.prependPath("/my/bin"));
      await terminal.cd("~/");
      assert.deepEqual(await terminal.env(), { ...before, A: "mine", OWN: "1", PATH: `/my/bin:${before.PATH}` });
    },
  },
  {
    title: "values stay text",
    files: { ".envrc": 'export A="$(cat text; echo .)"\n', text: TEXT },
    async run(terminal) {
      await terminal.cd(".");
      assert.equal(await terminal.value("A"), `${TEXT}.`);
    },
  },
  {
    title: "a watched file is noticed when created, edited in quick succession, replaced by an older one, or deleted",
    files: { ".envrc": "dotenv_if_exists\n", older: "A=old\n" },
    async run(terminal, box) {
      const seen = async () => {
        await terminal.idle();
        return terminal.value("A");
      };
      await terminal.cd(".");
      const second = Math.floor(Date.now() / 1000);
      for (const [value, time] of [
        ["one", second + 0.1],
        ["two", second + 0.2],
      ] as const) {
        box.write({ ".env": `A=${value}\n` });
        utimesSync(box.path(".env"), time, time);
        assert.equal(await seen(), value);
      }
      utimesSync(box.path("older"), 1e9, 1e9);
      renameSync(box.path("older"), box.path(".env"));
      assert.equal(await seen(), "old");
      rmSync(box.path(".env"));
      assert.equal(await seen(), undefined);
    },
  },
  {
    title: "a symlink pointed at another file of the same age is noticed",
    files: { ".envrc": "watch_file link; export A=$(head -c 1 link)\n", a: "a".repeat(20_000), b: "b".repeat(20_000) },
    async run(terminal, box) {
      const { mtime } = statSync(box.path("a"));
      for (const name of ["a", "b"]) utimesSync(box.path(name), mtime, mtime);
      symlinkSync("a", box.path("link"));
      await terminal.cd(".");
      assert.equal(await terminal.value("A"), "a");
      rmSync(box.path("link"));
      symlinkSync("b", box.path("link"));
      await terminal.idle();
      assert.equal(await terminal.value("A"), "b");
    },
  },
  {
    title: "a new config file is noticed here, between here and the project, and above it",
    files: { "app/.envrc": "export A=app\n", "app/src/deep/.keep": "" },
    async run(terminal, box) {
      await terminal.cd("app/src/deep");
      for (const [index, name] of [
        "mise.toml",
        "app/src/.config/mise/config.toml",
        "app/src/deep/mise.local.toml",
      ].entries()) {
        box.write({ [name]: `[env]\nB = "${index}"\n` }).allowAll();
        await terminal.idle();
        const { A, B } = await terminal.env();
        assert.deepEqual([A, B], ["app", String(index)]);
      }
    },
  },
  {
    title: "moving between projects swaps their variables, and moving inside one says nothing",
    files: { "a/.envrc": "export A=1 BOTH=a\n", "a/sub/.keep": "", "b/mise.toml": '[env]\nB = "1"\nBOTH = "b"\n' },
    async run(terminal) {
      await terminal.cd("a");
      assert.doesNotMatch(await terminal.cd("a/sub"), /envloom:/);
      await terminal.cd("b");
      const { A, B, BOTH } = await terminal.env();
      assert.deepEqual([A, B, BOTH], [undefined, "1", "b"]);
    },
  },
  {
    title: "a failed load changes nothing, is reported once, and is retried when the file changes",
    files: { ".envrc": "export A=1\ndotenv\n[[ $B == good ]] || exit 3\n", ".env": "B=bad\n" },
    async run(terminal, box) {
      assert.match(await terminal.cd("."), /envloom: error.*\.envrc/);
      assert.doesNotMatch(await terminal.idle(), /envloom:/);
      assert.equal(await terminal.value("A"), undefined);
      box.write({ ".env": "B=good\n" });
      await terminal.idle();
      assert.equal(await terminal.value("A"), "1");
    },
  },
  {
    title: "reload evaluates afresh",
    files: { "mise.toml": `[env]\nA = "{{ exec(command='cat unwatched') }}"\n`, unwatched: "1" },
    async run(terminal, box) {
      await terminal.cd(".");
      box.write({ unwatched: "2" });
      await terminal.idle();
      assert.equal(await terminal.value("A"), "1");
      await terminal.envloom("reload");
      assert.equal(await terminal.value("A"), "2");
    },
  },
  {
    title: "a project that empties PATH and breaks Node can still be reloaded and left",
    files: { ".envrc": "dotenv\nexport PATH=/nowhere NODE_OPTIONS='--require /no/such.js'\n", ".env": "A=1\n" },
    async run(terminal, box) {
      const before = await terminal.env();
      await terminal.cd(".");
      box.write({ ".env": "A=2\n" });
      await terminal.idle();
      assert.equal(await terminal.value("A"), "2");
      await terminal.cd("~/");
      assert.deepEqual(await terminal.env(), before);
    },
  },
];

export function runScenarios(shell: Dialect): void {
  describe(`in ${shell.name}`, () => {
    for (const scenario of SCENARIOS) {
      test(scenario.title, needs(shell.program, "python3"), async (t) => {
        const box = new Sandbox(scenario.files, scenario.env);
        if (!scenario.blocked) box.allowAll();
        await scenario.run(await Terminal.open(t, box, shell), box);
      });
    }
  });
}
