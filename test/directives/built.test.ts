// Most tests load the sources. These run the bundle, where code that is loaded on first use may be missing or miswired.
import assert from "node:assert/strict";
import { test } from "node:test";
import { needs, program } from "../support/programs.ts";
import { ageInline, newAgeKey, sopsFile } from "../support/sops.ts";
import { installs, MISE } from "../tools/installs.ts";
import { envTable, lines, sandboxOf } from "./support.ts";

test("the built program reads every kind of env file", async () => {
  const box = await sandboxOf({
    files: {
      ".miserc.toml": `env = ["{{ 'c' ~ 'i' }}"]\n`,
      "mise.ci.toml": envTable('_.file = "conf/**/*"', '_.source = "s.sh"', "DAY = 2020-01-01"),
      "conf/a.json": '{"JSON": 1}',
      "conf/a.yaml": "YAML: 1",
      "conf/a.toml": "TOML = 1",
      "conf/deep/.env": "LOOSE=two words",
      "s.sh": "export SOURCED=1",
    },
  });
  const others = { LOOSE: "two words", DAY: "2020-01-01", MISE_ENV: "ci" };
  assert.deepEqual(box.changes(), { JSON: "1", YAML: "1", TOML: "1", SOURCED: "1", ...others });
});

test("the built program renders what needs a package, in both Teras", async () => {
  const templates = {
    REGEX: "'a1' | regex_replace(pattern='[0-9]', rep='b')",
    SHA: "'a' | hash(len=8)",
    BLAKE: "'a' | hash(algorithm='blake3', len=8)",
    SEEDED: "get_random(start=1, end=99, seed='a')",
    CHANCE: "choice(n=2, alphabet='x')",
    SEMVER: "'1.2.3' is semver_matching(requirement='>=1')",
    DAY: "0 | date(format='%F %H', timezone='Asia/Tokyo')",
    CPUS: "num_cpus() | int > 0",
    EXEC: "exec(command='echo ${BASH_VERSION:+bash}', cache_key='k')",
  };
  const box = await sandboxOf({
    files: {
      "mise.toml": envTable(...Object.entries(templates).map(([name, code]) => `${name} = "{{ ${code} }}"`)),
      "../old/mise.toml": envTable("MISE_TERA_V1 = true", `A = "{% set list = ['x'] %}{{ list.0 | upper }}"`),
      "../typo/mise.toml": envTable(`A = "{{ 'a' | uper }}"`),
    },
    env: { MISE_UNIX_DEFAULT_INLINE_SHELL_ARGS: "bash" },
  });
  assert.deepEqual(box.changes(), {
    REGEX: "ab",
    SHA: "ca978112",
    BLAKE: "17762fdd",
    SEEDED: "65",
    CHANCE: "xx",
    SEMVER: "true",
    DAY: "1970-01-01 09",
    CPUS: "true",
    EXEC: "bash",
  });
  assert.equal(box.changes({ cwd: "../old" }).A, "X");
  assert.match(box.run(["env"], { cwd: "../typo" }).stderr, /mise.toml:2: .*Did you mean upper/);
});

test("the built program decrypts", needs("age", "ssh-keygen", "mise"), async () => {
  const key = newAgeKey();
  const metadata = { unencrypted_regex: "_unencrypted$", mac_only_encrypted: true };
  const box = await sandboxOf({
    files: {
      "~/.config/mise/age.txt": key.file,
      "~/.ssh/config": "",
      "~/bin/sops": `#!/bin/sh\necho '{"COMMAND": "6"}'\n`,
      "a.yaml": sopsFile("yaml", { YAML: "1", A_unencrypted: "2" }, [key.recipient], { metadata }),
      "a.env": sopsFile("env", { DOTENV: "3" }, [key.recipient]),
      "foreign.json": sopsFile("json", { COMMAND: "6" }, [newAgeKey().recipient]),
    },
    env: { PATH: "<HOME>/bin:<PATH>" },
  });
  const long = "x".repeat(5000);
  const env = { MISE_EXPERIMENTAL: "1", MISE_OFFLINE: "1", MISE_TRUSTED_CONFIG_PATHS: box.root };
  box.spawn(program("mise"), ["set", "--age-encrypt", `ZSTD=${long}`], { env });
  assert.match(box.read("mise.toml"), /format = "zstd"/);
  box.spawn("ssh-keygen", ["-t", "ed25519", "-N", "", "-f", box.path("~/.ssh/id_ed25519")]);
  const overSsh = ageInline("4", box.read("~/.ssh/id_ed25519.pub").trim());
  box.write({ "mise.local.toml": envTable(`SSH.age = "${overSsh}"`, '_.file = ["a.yaml", "a.env", "foreign.json"]') });
  box.allowAll().run(["set", "--age-encrypt", "OWN=5"]);
  const values = { YAML: "1", A_unencrypted: "2", DOTENV: "3", SSH: "4", OWN: "5", COMMAND: "6", ZSTD: long };
  assert.deepEqual(box.changes(), values);
});

test("the built program picks tools, makes a venv and runs hooks", needs("python3"), async () => {
  const box = await sandboxOf({
    files: {
      ...installs(`${MISE}/node`, "20.1.0", "22.0.0"),
      ".nvmrc": "^20.0",
      "mise.toml":
        lines("[settings]", 'idiomatic_version_file_enable_tools = ["node"]', 'python.uv_venv_auto = "source"') +
        lines("[hooks]", `enter = { run = 'echo "from $MISE_PREVIOUS_DIR to $MISE_ORIGINAL_CWD"', shell = "sh -ec" }`) +
        envTable('_.python.venv = { path = "v", create = true, python_create_args = ["--without-pip"] }'),
    },
  });
  const PATH = `<ROOT>/v/bin:<HOME>${MISE.slice(1)}/node/20.1.0/bin:<PATH>`;
  assert.deepEqual(box.changes(), { VIRTUAL_ENV: "<ROOT>/v", PATH });
  const input = lines(box.run(["hook", "bash"]).stdout, `cd ${box.root}`, ":");
  const { stdout } = box.spawn("bash", ["--norc", "--noediting", "-i"], { cwd: box.home, input });
  assert.equal(stdout, `from ${box.home} to ${box.root}\n`);
});
