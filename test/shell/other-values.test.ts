// Whatever a value holds, it arrives in the real program exactly, and none of it is run.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { decodeBytes, encodeBytes } from "../../src/env/bytes.ts";
import { findTarget } from "../../src/shell/targets.ts";
import { needs, program } from "../support/programs.ts";
import { Sandbox } from "../support/sandbox.ts";

const AWKWARD = [
  ..."!\"#$%&'()*,;<=>?[\\]^`{|}~ \t\r\n\x01\x1b\x7f\x80\xa0é‘’😀\u2028\ufeff",
  ...["$HOME", "~/", "!!", "!$", "\\n", "\\\n", "%s", "\\0101", "\\c", "{a,b}", "-n", "  ", "null", "1", "a"],
  ...["$(touch ran)", "`touch ran`", "(touch ran)", ";touch ran;", "\ntouch ran\n", "|call writefile([],'ran')"],
];
const text = fc.array(fc.constantFrom(...AWKWARD), { maxLength: 8 }).map((parts) => parts.join(""));
const bytes = fc.uint8Array({ min: 1, maxLength: 12 }).map((array) => decodeBytes(Buffer.from(array)));
const VALUES = ["", ...AWKWARD, ...fc.sample(fc.oneof(text, text, bytes), { seed: 20261221, numRuns: 120 })];
const LARGE = ["x y".repeat(34_000), "é'\n!$ ".repeat(14_500)];

const PRINT = "/usr/bin/env -0";
interface Runner {
  target: string;
  program: string;
  args: string[];
  /** A script that applies the file `output`, or that runs the hook in the file `hook`, then prints the environment. */
  script: string;
}
const tcsh = (apply: string): Runner => ({
  target: "tcsh",
  program: "tcsh",
  args: ["-f"],
  script: `${apply}\n${PRINT}\n`,
});
const xonsh = (apply: string): Runner => ({
  target: "xonsh",
  program: "xonsh",
  args: ["--no-rc"],
  script: `${apply}\nimport subprocess\nsubprocess.run(${JSON.stringify(PRINT.split(" "))}, env=__xonsh__.env.detype())\n`,
});
const RUNNERS: Record<string, Runner> = {
  "tcsh, through the hook": tcsh("eval `cat hook`\n__envloom_update"),
  "tcsh with unusual options, through source": tcsh("set backslash_quote noglob\nsource output"),
  "Elvish, through the hook": {
    target: "elvish",
    program: "elvish",
    args: ["-norc"],
    // A script has no line editor, so its list of hooks is stood in for.
    script: `var edit: = (ns [&before-readline=[]])\neval (slurp < hook)\n$edit:before-readline[0]\n${PRINT}\n`,
  },
  "Nushell, through the hook": {
    target: "nushell",
    program: "nu",
    args: ["--no-config-file"],
    script: `source hook\ndo --env $env.config.hooks.pre_prompt.0\n^${PRINT}\n`,
  },
  "xonsh, through the hook": xonsh('execx(open("hook").read())\nevents.on_pre_prompt.fire()'),
  "xonsh, through execx": xonsh('execx(open("output").read())'),
  Vim: {
    target: "vim",
    program: "vim",
    args: ["-u", "NONE", "-i", "NONE", "--cmd", "set shell=/bin/sh", "-es", "-S"],
    script: `call map(readfile('output'), 'execute(v:val)')\nsilent !${PRINT}\nqall!\n`,
  },
};

async function apply(runner: Runner, wanted: [string, string | undefined][], env = {}) {
  const target = await findTarget(runner.target);
  const changes = new Map(wanted.filter(([name, value]) => !target.refuses(name, value)));
  // The launcher is a stand-in that fails as it does for a blocked file, at a path that needs quoting.
  const launcher = "it's a $dir! é/launcher";
  const box = new Sandbox({ [launcher]: "#!/bin/sh\n/bin/cat output\nexit 1\n", script: runner.script }, env);
  const output = encodeBytes(target.render(changes, { env: new Map(), secrets: [] }));
  box.write({ output, hook: target.hook?.(box.path(launcher)) ?? "" });
  const { stdout, stderr } = box.spawn(program(runner.program), [...runner.args, "script"]);
  assert.equal(stderr, "");
  assert.equal(existsSync(box.path("ran")), false);
  const found = new Map(stdout.split("\0").map((entry) => entry.split(/=(.*)/s, 2) as [string, string]));
  for (const [name, value] of changes) assert.equal(found.get(name), value, `${name}=${JSON.stringify(value)}`);
  assert.equal(found.get("HOME"), box.home);
  return changes;
}

for (const [title, runner] of Object.entries(RUNNERS)) {
  test(`any value survives in ${title}`, needs(runner.program), async () => {
    const values = [...VALUES, ...LARGE].map((value, index): [string, string] => [`V${index}`, value]);
    const lists = ["~/a:$HOME::b", ""].map((value, index): [string, string] => [`V${index}_PATH`, value]);
    const unset: [string, undefined][] = [
      ["GONE", undefined],
      ["NEVER_SET", undefined],
    ];
    const applied = await apply(runner, [...values, ...lists, ...unset, ["PATH", ""]], { GONE: "1" });
    const refused = values.filter(([name]) => !applied.has(name)).map(([, value]) => value);
    const notUtf8 = VALUES.filter((value) => /[\udc80-\udcff]/u.test(value));
    assert.deepEqual(refused, runner.target === "nushell" ? notUtf8 : []);
  });
}

test("tcsh keeps every byte in the C locale too", needs("tcsh"), async () => {
  const values = VALUES.map((value, index): [string, string] => [`V${index}`, value]);
  await apply(tcsh('eval "`cat output`"'), values, { LANG: "C" });
});
