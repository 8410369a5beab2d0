import assert from "node:assert/strict";
import { test } from "node:test";
import { Sandbox } from "../support/sandbox.ts";
import { preview } from "./support.ts";

const box = new Sandbox(
  {
    ".env": "A=1\nB='two words' # why\n",
    "outer.env": "URL=pg://${HOST}/x\n",
    "inner.env": "HOST=db\nURL=pg://${HOST}/x\n",
    "spaces.env": "A=1\nB=two words\n",
    "conda/bin/activate": "",
    "~/.direnvrc": "layout_php() { :; }\n",
  },
  { INHERITED: "1" },
);
const translate = (text) => preview(box.write({ ".envrc": `${text}\n` }));
const PROTECTED = "replace(from='$', to='$$')";

for (const [bash, toml] of Object.entries({
  "export TLS=false ZIP=007; unset OLD": 'TLS = "false"\nZIP = "007"\nOLD = false',
  "export A='$2b' B='{{.Id}}' C='a\\b'": `A = "$$2b"\nB = "{% raw %}{{.Id}}{% endraw %}"\nC = 'a\\b'`,
  "export A=$PWD/a B=~/b C=${PWD##*/} D=$(expand_path ../d)":
    'A = "{{config_root}}/a"\nB = "$HOME/b"\nC = "{{ config_root | basename }}"\nD = "{{ config_root | dirname }}/d"',
  "export A=${A:-dev} B=${X:-y}; export C=$A$INHERITED":
    'A = { default = "dev" }\nB = "${X:-y}"\nC = "${A}${INHERITED:-}"',
  ': "${A:=x}"; export A': 'A = { default = "x" }',
  '[ -z "$A" ] && export A=x': 'A = { default = "x" }',
  "export L=/lib${L:+:$L}": 'L = "/lib{% if env.L %}:$L{% endif %}"',
  "export A=1; export A=$A-x": 'A = "1-x"',
  'export A=1; if [ "$B" = b ]; then export A=2; fi': `A = "{% if env.B == 'b' %}2{% else %}1{% endif %}"`,
  'case "$OSTYPE" in darwin*) e=dylib ;; *) e=so ;; esac; export L=x.$e': `L = "x.{% if os() == 'macos' %}dylib{% else %}so{% endif %}"`,
  "V=$(cat VERSION); export V": `V = "{{ exec(command='cat VERSION || true') | ${PROTECTED} }}"`,
  "V=$(id -u); export V; export W=$V/x": `V = "{{ exec(command='id -u') }}"\nW = "$V/x"`,
  "set -u; export A=$B": `A = "{{ env.B | ${PROTECTED} }}"`,
  'PATH_add a; PATH_add b c; PATH="$PWD/d:$PATH"': '_.path = ["d", "b", "c", "a"]',
  "path_add P a; path_add P b": 'P = "{{config_root}}/b:{{config_root}}/a{% if env.P %}:$P{% endif %}"',
  "[ -f .env ] && dotenv; dotenv_if_exists .env.local": '_.file = [".env", ".env.local"]',
  "dotenv outer.env": '_.file = "outer.env"',
  "PATH_add bin; export A=1; dotenv": 'A = "1"\n_.path = "bin"\n_.file = ".env"',
  'env_vars_required A; : "${B:?ask Sam}"': 'A = { required = true }\nB = { required = "ask Sam" }',
  "if [ -d .venv ]; then . .venv/bin/activate; fi": '_.python.venv = ".venv"',
  "layout python python3.12": '_.python.venv = { path = ".direnv/python-3.12", create = true, python = "3.12" }',
  "export A=dev # mine\nexport A=test": '# A = "dev" # mine\nA = "test"',
  "export A=$PWD/go; export B=$A/bin; PATH_add $B": 'A = "{{config_root}}/go"\nB = "$A/bin"\n_.path = "$B"',
  "set -e; A=$(cat a); export A B=$(cat b)": `A = "{{ exec(command='cat a') | ${PROTECTED} }}"\nB = "{{ exec(command='cat b || true') | ${PROTECTED} }}"`,
  "#! mind this\nexport A=1\n# shellcheck disable=SC2155\nexport B=2\n# vim: ft=sh": '#! mind this\nA = "1"\nB = "2"',
  "# tools\nPATH_add bin\n\nexport A=1\ndotenv": 'A = "1"\n\n# tools\n_.path = "bin"\n_.file = ".env"',
  "# above\nexport A=1 # beside\n\n# last": '# above\nA = "1" # beside\n\n# last',
})) {
  test(`${JSON.stringify(bash)} is translated whole`, async () => {
    const result = await translate(bash);
    assert.deepEqual([result.toml, result.rest], [`[env]\n${toml}\n`, undefined]);
  });
}

test("helper variables, tools and a second table each get their section", async () => {
  const { toml } = await translate("# Shop\n\nuse node 20\nroot=/srv\ndotenv\nexport A=$root/a\ndotenv more.env");
  assert.equal(
    toml,
    `# Shop

[tools]
node = "20"

[vars]
root = "/srv"

[[env]]
_.file = ".env"
A = "{{vars.root}}/a"

[[env]]
_.file = "more.env"
`,
  );
});

test("the version in .nvmrc is not copied", async () => {
  assert.equal((await translate("use node")).toml, '[settings]\nidiomatic_version_file_enable_tools = ["node"]\n');
});

for (const [bash, reason] of Object.entries({
  "use flake": "TOML has no equal for use flake",
  "export PATH=$PATH:/x": "mise cannot append to PATH",
  "export PATH=./bin:$PATH": "a relative entry of PATH",
  "for a in b; do :; done": "TOML has no loops",
  '[ -n "$CI" ] && export A=1': "TOML cannot leave A unset on a condition",
  "[ -d bin ] && PATH_add bin": "_.path cannot leave a folder out",
  "if [ -n $A ]; then export B=1; else export B=2; fi": "an unquoted variable is empty",
  "set -eo pipefail\nHOME_DIR=$(cat a | sort)": "its pipeline may fail differently",
  "declare -x A=1": "TOML has no equal for declare",
  "V=$(cat a)\nexport W=$V\nexport V": "V is not exported",
  "export A=$RANDOM": "only bash knows $RANDOM",
  "export A=1 B=$A": "the value that A had before this line",
  "export MISE_ENV=ci": "a meaning of its own to mise",
  "export A=$'\\xff'": "a numeric escape",
  "INHERITED=2": "is exported in this shell",
  "forgotten=1": "neither exported nor read",
  "dotenv spaces.env": "mise reads line 2 of the file differently",
  "dotenv inner.env": "mise reads line 2 of the file differently",
  "unset HOST\ndotenv outer.env": "the file reads HOST",
  "export HOST=db\ndotenv outer.env": "the file reads HOST",
  "source conda/bin/activate": "it may not be a Python venv",
  "layout php": "a function of your own",
  "PATH_add bin\nexport A=$(tool)": "not looked for in the folders added to PATH",
  "cd sub\nexport A=$PWD": "line 1 changes the folder",
  "source lib.sh\nexport A=$fromlib": "may set fromlib without exporting it",
})) {
  test(`${JSON.stringify(bash)} stays: ${reason}`, async () => {
    const { lines, rest } = await translate(bash);
    assert.equal(lines.at(-1).status, "kept");
    assert.ok(lines.at(-1).reason.includes(reason), lines.at(-1).reason);
    assert.ok(rest.includes(bash.split("\n").at(-1)));
  });
}

for (const [bash, rest] of Object.entries({
  "use flake\nexport A=1\nexport B=2": "use flake\nuse mise",
  "export A=1\nexport B=2\nuse flake\nexport C=3": "use mise\nuse flake\nexport C=3",
  "export A=1\necho hello # why\nexport B=2": "use mise\necho hello # why",
  "#!/bin/bash\nstrict_env\nd=/x\nexport A=$d\nPATH=$PATH:$d": "#!/bin/bash\nuse mise\nstrict_env\nd=/x\nPATH=$PATH:$d",
  "export A=1\ncat <<END\n# text\nEND": "use mise\ncat <<END\n# text\nEND",
  "use flake\nuse mise\nexport A=1\nwatch_file x": "use flake\nuse mise\nwatch_file x",
})) {
  test(`what stays of ${JSON.stringify(bash)} keeps its order`, async () => {
    assert.equal((await translate(bash)).rest, `${rest}\n`);
  });
}

test("values that double at every line are not written out", async () => {
  const { toml, rest } = await translate(
    `export A=x\n${"export A=$A$A\n".repeat(40)}a=x\n${"a=$a$a\n".repeat(40)}export B=$a`,
  );
  assert.ok(toml.length < 2 ** 20 && rest.includes("export B=$a"));
});

test("a syntax error is named by its line, without its text", async () => {
  await assert.rejects(
    translate("export A=1\nexport B='hunter2"),
    /\.envrc:2: this is not valid bash\. Correct that line$/,
  );
});
