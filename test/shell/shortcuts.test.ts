// Two real shells get the same random steps. One has every shortcut turned off, so it is the reference.
import assert from "node:assert/strict";
import { existsSync, renameSync, rmSync, utimesSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { bash, fish, zsh } from "../support/dialects.ts";
import { needs } from "../support/programs.ts";
import { Sandbox } from "../support/sandbox.ts";
import { Terminal } from "../support/terminal.ts";

const SEED = Number(process.env.ENVLOOM_TEST_SEED ?? 1);
const STEPS = Number(process.env.ENVLOOM_TEST_STEPS ?? 22);

const CONTENTS: Record<string, string[]> = {
  "a/.envrc": [
    "export A=one B=${SEED:-none}\nPATH_add bin\ndotenv_if_exists\n",
    "source_up_if_exists\nsource_env_if_exists .envrc.local\nif [ -f .env ]; then unset B; fi\nexport A=$A.two\n",
    "export B=before\nuse mise\nexport A=$C$(cat .env 2>/dev/null)\nwatch_file .env\n",
    "export A=broken\nexit 1\n",
  ],
  "a/.env": ["C=1\n", "C=2\n", "C=$SEED\nA=env\n"],
  "a/.envrc.local": ["export B=local\n", "PATH_add local\n"],
  "a/sub/mise.toml": ['[env]\nC = "sub"\n_.path = "bin"\n', '[env]\nA = false\nB = "{{cwd}}"\n'],
  "b/mise.toml": [
    `[env]\nA = "{{ env.SEED | default(value='b') }}"\n_.path = "bin"\n_.file = "../a/.env"\n`,
    '[env]\nB = { default = "b" }\nC = "$A-c"\n',
  ],
  "b/mise.ci.toml": ['[env]\nB = "ci"\n'],
  "mise.toml": ['[env]\nC = "hub"\n_.path = "hub"\n', '[env]\nSEED = "hub"\n'],
  ".envrc": ["export A=top\nPATH_add top\n"],
};

const file = fc.constantFrom(...Object.keys(CONTENTS));
const step = fc.oneof(
  {
    weight: 10,
    arbitrary: fc.record({ cd: fc.constantFrom("a", "a", "a/sub", "a/sub/deep", "b", "b", ".", "~/", "~/") }),
  },
  {
    weight: 3,
    arbitrary: fc.record({
      write: file,
      version: fc.nat(),
      replace: fc.boolean(),
      allow: fc.constantFrom(true, true, false),
    }),
  },
  { weight: 1, arbitrary: fc.record({ remove: file }) },
  { weight: 1, arbitrary: fc.record({ deny: file }) },
  { weight: 1, arbitrary: fc.constant({ allow: true }) },
  {
    weight: 2,
    arbitrary: fc.record({
      set: fc.constantFrom("A", "B", "SEED", "MISE_ENV"),
      to: fc.constantFrom("ci", "one", undefined),
    }),
  },
  { weight: 1, arbitrary: fc.record({ prepend: fc.constantFrom("/mine", "/other") }) },
);

for (const [index, shell] of [bash, zsh, fish].entries()) {
  test(
    `${shell.name} has the same environment with and without shortcuts after any step`,
    needs(shell.program, "python3"),
    async (t) => {
      const start = Object.fromEntries(
        ["a/.envrc", "a/.env", "b/mise.toml", "b/mise.ci.toml"].map((name) => [name, CONTENTS[name][0]]),
      );
      const box = new Sandbox({ ...start, "a/sub/deep/.keep": "" }).allowAll();
      const quick = await Terminal.open(t, box, shell);
      const plain = await Terminal.open(t, box, shell, { env: { ENVLOOM_SHORTCUTS: "off" } });
      const visible = async (terminal: Terminal) =>
        Object.entries(await terminal.env()).filter(([name]) => !/ENVLOOM_|^DIRENV_(DIFF|WATCHES)$/.test(name));

      // Stepping out and back after a change is what tempts a shell to replay.
      const sampled = fc.sample(fc.tuple(step, fc.boolean()), { seed: SEED + index, numRuns: STEPS });
      let here = "a";
      const steps = sampled.flatMap(([next, whileAway]) => {
        here = next.cd ?? here;
        return whileAway ? [{ cd: "~/" }, next, { cd: here }] : [next];
      });
      let replays = 0;
      for (const [done, next] of steps.entries()) {
        if (next.write) {
          const versions = CONTENTS[next.write];
          box.write({ [next.replace ? "draft" : next.write]: versions[next.version % versions.length] });
          if (next.replace) {
            utimesSync(box.path("draft"), 1e9 + done, 1e9 + done);
            renameSync(box.path("draft"), box.path(next.write));
          }
        }
        if (next.allow) box.allowAll();
        if (next.remove) rmSync(box.path(next.remove), { force: true });
        if (next.deny && existsSync(box.path(next.deny))) box.run(["deny", next.deny]);
        const act = (terminal: Terminal) => {
          if (next.cd) return terminal.cd(next.cd);
          if (next.set) return terminal.run(next.to ? shell.set(next.set, next.to) : shell.unset(next.set));
          return next.prepend ? terminal.run(shell.prependPath(next.prepend)) : terminal.idle();
        };
        const starts = quick.nodeStarts;
        const [said] = await Promise.all([act(quick), act(plain)]);
        if (said.includes("export") && quick.nodeStarts === starts) replays++;
        const [actual, expected] = await Promise.all([visible(quick), visible(plain)]);
        assert.deepEqual(actual, expected, `after ${JSON.stringify(steps.slice(0, done + 1))}`);
      }
      assert.ok(replays > 0, "these steps never reach a replay, so they prove little");
    },
  );
}
