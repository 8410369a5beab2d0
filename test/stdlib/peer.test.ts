import assert from "node:assert/strict";
import { test } from "node:test";
import { needs } from "../support/programs.ts";
import { attempt, type Project, project, standIn, WITH_STAND_INS } from "./support.ts";

const MAN = { MANPATH: "/usr/share/man" };
const release = (folder: string, name: string) => ({ [`~/versions/${folder}/bin/${name}`]: "#!/bin/sh\necho v1" });

const SCENARIOS: [title: string, files: Project, env?: Record<string, string>, cwd?: string][] = [
  [
    "exports, unsets and plain variables",
    "export A=1 B= OLD=new; C=3; unset GONE; declare -x D; export E=(1 2)",
    { OLD: "old", GONE: "1" },
  ],
  ["awkward values", `export A=$'\\x01\\x7f\\e\\r\\n' B='"\\$\`x\`' C='żółć 🙂' D=$'a\\\\\\nb'`],
  [
    "adding to lists",
    "PATH_add a ./b/ ../c /d//e/..; path_add X one; path_add X two three; path_add EMPTY x",
    { EMPTY: "" },
  ],
  [
    "removing from lists",
    "path_rm L '/a/*' '/@(b|c)'; path_rm NONE x; PATH_add x y; PATH_rm '*/x'",
    { L: "/a:/a/1::/b:/d" },
  ],
  ["prefixes and manual pages", "load_prefix ../opt; MANPATH_add docs", MAN],
  ["manual pages with no MANPATH", "MANPATH_add docs"],
  [
    "path helpers",
    `export A=$(expand_path /a/../b//c/) B=$(expand_path x rel) C=$(expand_path '') D=$(expand_path '~/x' /)
    export E=$(user_rel_path "$HOME") F=$(user_rel_path "-$HOME/a") G=$(user_rel_path rel) H=$(join_args a 'b c' '')
    for p in a a/b/ /a /a//b// a/../b; do
      realpath.dirname $p; export R="$R $REPLY"; realpath.basename $p; R="$R,$REPLY"; realpath.absolute x $p; R="$R,$REPLY"
    done`,
  ],
  [
    "find_up, which passes over folders",
    { marker: "", "a/marker/x": "", "a/b/.envrc": "export A=$(find_up marker); find_up nothing; export B=$?" },
    {},
    "a/b",
  ],
  [
    "sourcing and its statuses",
    {
      ".envrc": `source_env sub; export A=$? BACK=$PWD; source_env lib/x.sh; source_env none; export B=$?
        source_env_if_exists none; export C=$?; source_env_if_exists sub; source_up .none; export D=$?; source_env '~/own.sh'`,
      "sub/.envrc": 'export SUB="$SUB $PWD $1 $BASH_SOURCE $OLDPWD"; cd /; return 4',
      "lib/x.sh": 'local mine=1; export LIB="$PWD $BASH_SOURCE $mine"',
      "~/own.sh": "export OWN=$PWD",
    },
  ],
  [
    "a chain of source_up",
    { ".envrc": "export A=top", "a/.envrc": "source_up; A=$A,a", "a/b/c/.envrc": "source_up_if_exists; A=$A,c" },
    {},
    "a/b/c",
  ],
  ["a file that guards against its own cycle", "[[ $SEEN ]] && return; export SEEN=1; source_env .envrc; export END=1"],
  [
    "dotenv, which sees exported variables only",
    {
      ".envrc": "HIDDEN=1; export SHOWN=2; dotenv; dotenv none; export A=$?; dotenv_if_exists none; export B=$?",
      ".env": "X=a${HIDDEN}b${SHOWN}\nUID=5\nLAST=1",
    },
  ],
  [
    "a .env that the script writes between two loads",
    "dotenv_if_exists; echo A=1 >.env; dotenv; export B=$A; echo A=22 >.env; dotenv; rm .env",
  ],
  [
    "a plain source under set -a, which exports nothing of the stdlib's",
    { ".envrc": "set -a; source .env; watch_file x; set +a; export N=$(env | grep -c ^__e)", ".env": "A=1\nB=$A" },
  ],
  ["required variables", "export A=1 B=; C=1; for v in A B C D; do env_vars_required $v; export R=$R$?; done"],
  ["has", "f() { :; }; for c in f cd sh nothing; do has $c; export R=$R$?; done"],
  [
    "tested failures under strict_env",
    {
      ".envrc": `strict_env; dotenv none || export A=1; find_up none || export B=1; source_env x.sh || export C=1
        env_vars_required NONE || export D=1; source_up_if_exists .none; use vim; layout php; MANPATH_add m`,
      "x.sh": "false; export X=1",
    },
    MAN,
  ],
  [
    "strictness for one command",
    "strict_env true; false; export A=$NONE; strict_env; unstrict_env eval 'false; export B=1'; unstrict_env; false",
  ],
  ["a failure under strict_env", "strict_env; false | true; export A=1"],
  ["a failing last line under strict_env", "strict_env; export A=1; [ -f none ] && export B=1"],
  ["exit in a sourced file", { ".envrc": "source_env x.sh; export B=1", "x.sh": "export A=1; exit" }],
  ["exit with the last status", "export A=1; false; exit"],
  ["an expansion error", "export A=1\nexport B=$((1/0))\nexport C=1"],
  ["an unknown program", "use none; export B=$?"],
  [
    "the user's library, in order",
    {
      "~/.config/direnv/lib/b.sh": "export O=$O,b",
      "~/.config/direnv/lib/a.sh": 'export O=a FROM="$BASH_SOURCE $PWD"',
      "~/.config/direnv/lib/c.txt": "export O=no",
      "~/.config/direnv/direnvrc": 'export O=$O,rc; PATH_add() { export ADDED="$*"; }',
      "~/.direnvrc": "export O=$O,home",
      ".envrc": "layout node; export CONFIG=$direnv_config_dir",
    },
  ],
  ["~/.direnvrc alone", { "~/.direnvrc": "direnv_layout_dir=$HOME/l", ".envrc": "layout perl; layout julia" }],
  ["an inherited function", "export A=$(greet) B=$(bash -c greet)", { "BASH_FUNC_greet%%": "() {  echo hi\n}" }],
  [
    "dumps",
    `direnv_load bash -c 'export A=1; unset GONE; direnv dump'; direnv_load true; export B=$?; direnv_load sh -c 'exit 3'; export C=$?
    (export D=1; direnv dump >../dump); saved=$C; direnv_apply_dump ../dump`,
    { GONE: "1" },
  ],
  [
    "versions of Node",
    {
      ...release("node-v1.2.3", "node"),
      ...release("node-v1.2.10", "node"),
      ...release("node-v1.2.11-rc1", "node"),
      ".node-version": "1.2\n",
      ".envrc":
        "use node 9; export A=$?; use node; export B=$(semver_search $NODE_VERSIONS node-v '') C=$(semver_search none x 1)",
    },
    { ...MAN, NODE_VERSIONS: "<HOME>/versions" },
  ],
  [
    "nodenv",
    {
      ...standIn("nodenv", "echo $HOME"),
      ...release("20.1.0", "node"),
      ".envrc": "use nodenv 3; export A=$?; use nodenv 20.1.0",
    },
    { ...MAN, ...WITH_STAND_INS },
  ],
  [
    "branches",
    `on_git_branch; export R=$?; git init -q -b one/two .
    for a in '' one/two one '-r ^one' '-r x' -r; do on_git_branch $a; R=$R$?; done; rm -rf .git`,
  ],
];

for (const [title, files, env, cwd] of SCENARIOS) {
  test(`direnv and envloom agree on ${title}`, needs("direnv", "git"), async () => {
    const box = project(files, env);
    const ours = await attempt(box, { cwd });
    if (ours.failure) return assert.throws(() => box.changes({ cwd }, "direnv"), /direnv failed/, ours.failure);
    // Only direnv's `exec` lets this one through.
    const { DIRENV_IN_ENVRC: _, ...theirs } = box.changes({ cwd }, "direnv");
    assert.notDeepEqual(theirs, {});
    assert.deepEqual(ours.changes, theirs, ours.said);
  });
}
