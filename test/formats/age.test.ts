import assert from "node:assert/strict";
import { test } from "node:test";
import { encodeBytes } from "../../src/env/bytes.ts";
import { decryptInline } from "../../src/formats/age.ts";
import { ENVLOOM, needs, program } from "../support/programs.ts";
import { type Files, Sandbox } from "../support/sandbox.ts";
import { ageInline, newAgeKey } from "../support/sops.ts";

const KEY_FILE = "~/.config/mise/age.txt";

function project(value: string, files: Files = {}, env: Record<string, string> = {}, more = "") {
  return new Sandbox({ "mise.toml": `[env]\nA = { age = "${value}" }\n${more}`, ...files }, env).allowAll();
}

test("values that mise encrypts are read, compressed ones too, and are secret", needs("mise", "age"), async () => {
  const env = { MISE_EXPERIMENTAL: "1", MISE_OFFLINE: "1", MISE_TRUSTED_CONFIG_PATHS: "<ROOT>" };
  const box = new Sandbox({ [KEY_FILE]: newAgeKey().file }, env);
  const values = { SHORT: "żółć\n'\"", LONG: "x".repeat(100_000), EMPTY: "" };
  const words = Object.entries(values).map((entry) => entry.join("="));
  assert.equal(box.spawn(program("mise"), ["set", "--age-encrypt", ...words]).status, 0);
  assert.match(box.read("mise.toml"), /format = "zstd"/);
  const { evaluation } = await box.allowAll().load();
  assert.deepEqual(box.changesIn(evaluation.env), values);
  assert.equal(evaluation.secrets.mask(`a ${values.SHORT}`), "a [redacted]");
});

test("a value arrives byte for byte, neither rendered nor expanded", needs("age"), async () => {
  const key = newAgeKey();
  const plain = Buffer.from("pa$$ $HOME {{ 1 + 1 }} \xff", "latin1");
  const { evaluation } = await project(ageInline(plain, key.recipient), { [KEY_FILE]: key.file }).load();
  assert.deepEqual(encodeBytes(evaluation.get("A") ?? ""), plain);
});

test("the key is found in each of mise's places, past keys that do not fit", needs("age"), async () => {
  const [key, other] = [newAgeKey(), newAgeKey()];
  const value = ageInline("found", key.recipient);
  const files = { [KEY_FILE]: other.file, "~/k/age.txt": `${other.file}${key.file}`.replaceAll("\n", "\r\n") };
  const places: [Record<string, string>, string?][] = [
    [{ MISE_AGE_KEY: key.secret }],
    [{ MISE_AGE_KEY: key.file }],
    [{ MISE_AGE_KEY_FILE: "<HOME>/k/age.txt" }],
    [{ MISE_CONFIG_DIR: "<HOME>/k" }],
    [{}, '[settings]\nage.key_file = "~/k/age.txt"'],
    [{}, '[settings.age]\nidentity_files = ["missing", "../home/k/age.txt"]'],
  ];
  for (const [env, settings] of places) {
    const { evaluation, failure } = await project(value, files, env, settings).load();
    assert.equal(evaluation.get("A"), "found", failure?.message);
  }
});

for (const type of [["ed25519"], ["rsa", "-b", "2048"], ["rsa", "-b", "2048", "-m", "PEM"]]) {
  test(`an SSH key (${type.join(" ")}) opens what age encrypts to it`, needs("age", "ssh-keygen"), async () => {
    const box = new Sandbox({ "~/.ssh/config": "" });
    const name = `~/.ssh/id_${type[0]}`;
    box.spawn("ssh-keygen", ["-t", ...type, "-N", "", "-f", box.path(name)]);
    const value = ageInline("over ssh", box.read(`${name}.pub`).trim());
    assert.equal(await decryptInline(await box.evaluation(), value, { file: "f" }), "over ssh");
  });
}

test(
  "with no key that fits, the places are named and watched, and no key is quoted",
  needs("age", "ssh-keygen"),
  async () => {
    const [key, other] = [newAgeKey(), newAgeKey()];
    const env = { MISE_AGE_KEY: key.secret.slice(0, -1) };
    const box = project(ageInline("x", key.recipient), { [KEY_FILE]: other.file, "~/.ssh/config": "" }, env);
    box.spawn("ssh-keygen", ["-t", "ed25519", "-a", "1", "-N", "passphrase", "-f", box.path("~/.ssh/id_ed25519")]);
    const { evaluation, failure } = await box.load();
    assert.equal(
      failure?.message,
      `${box.path("mise.toml")}:2: no age key opens this; tried MISE_AGE_KEY (the key is mistyped), ${KEY_FILE} (another key), ` +
        "~/.ssh/id_ed25519 (needs a passphrase), ~/.ssh/id_rsa (missing). Put the secret key in one of these",
    );
    assert.ok(evaluation.files.watches.get(box.path(KEY_FILE))?.reloads);
    assert.ok(!evaluation.files.contents.has(box.path(KEY_FILE)));
  },
);

test("with age.strict off, a value that cannot be read is skipped with a warning", needs("age"), async () => {
  const box = project(ageInline("x", newAgeKey().recipient), {}, {}, "B = 1\n[settings]\nage.strict = false");
  const { evaluation } = await box.load();
  assert.deepEqual(box.changesIn(evaluation.env), { B: "1" });
  assert.match(evaluation.messages.at(-1)?.text ?? "", /skipped .*mise.toml:2: no age key/);
});

test("a damaged or malformed value is refused", needs("age"), async () => {
  const key = newAgeKey();
  const value = ageInline("a secret that is long enough", key.recipient);
  const evaluation = await new Sandbox({ [KEY_FILE]: key.file }).evaluation();
  const cases: [unknown, RegExp][] = [
    [value.slice(0, -4), /damaged or was altered/],
    [value.slice(0, 60), /damaged or was altered/],
    ["plain", /not age ciphertext/],
    ["%", /not base64/],
    [{ value, format: "zstd" }, /not zstd/],
    [{ value, format: "gzip" }, /"raw" or "zstd"/],
    [7, /takes a string/],
  ];
  for (const [given, reason] of cases) await assert.rejects(decryptInline(evaluation, given, { file: "f" }), reason);
});

test("a key file that is a named pipe is read once for all values", needs("age"), () => {
  const key = newAgeKey();
  const value = ageInline("piped", key.recipient);
  const box = project(value, {}, { MISE_AGE_KEY_FILE: "<HOME>/pipe", KEY: key.secret }, `B = { age = "${value}" }`);
  const script = 'mkfifo ~/pipe; echo "$KEY" >~/pipe & "$0" exec . printenv A B';
  assert.equal(box.spawn("bash", ["-c", script, ENVLOOM]).stdout, "piped\npiped\n");
});
