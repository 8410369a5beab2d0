import assert from "node:assert/strict";
import { test } from "node:test";
import { needs } from "../support/programs.ts";
import { type Files, Sandbox } from "../support/sandbox.ts";
import { newAgeKey, sopsFile } from "../support/sops.ts";

const KEY_FILE = "~/.config/mise/age.txt";
const VALUES = { TOKEN: "hunter2 $HOME #ż\nline", ON: true, EXTRA: "x", NOTE_unencrypted: "plain" };
const EXPECTED = { ...VALUES, ON: "true" };

function project(name: string, text: string, files: Files = {}, env: Record<string, string> = {}, more = "") {
  return new Sandbox({ "mise.toml": `[env]\n_.file = "${name}"\n${more}`, [name]: text, ...files }, env).allowAll();
}

/** The changes, or the message of the failure. */
async function outcome(box: Sandbox) {
  const { evaluation, failure } = await box.load();
  return failure?.message ?? box.changesIn(evaluation.env);
}

for (const format of ["json", "yaml", "toml"] as const) {
  test(`encrypted ${format} gives the same values as under mise`, needs("age", "mise"), async () => {
    const [key, other] = [newAgeKey(), newAgeKey()];
    for (const more of [{}, { mac_only_encrypted: true }]) {
      const metadata = { unencrypted_suffix: "_unencrypted", ...more };
      const text = sopsFile(format, VALUES, [other.recipient, key.recipient], { metadata });
      const box = project(`s.${format}`, text, { [KEY_FILE]: key.file });
      assert.deepEqual(await outcome(box), EXPECTED);
      assert.deepEqual(box.changes({}, "mise"), EXPECTED);
    }
  });
}

test("an encrypted dotenv file loses only the quotes around its values", needs("age"), async () => {
  const key = newAgeKey();
  const values = { ...VALUES, "export QUOTED": '"a \\"b\\" $c" # remark', SINGLE: "'$x'", EMPTY: "" };
  const text = `#ENC[AES256_GCM,data:eA==,iv:eA==,tag:eA==,type:comment]\n${sopsFile("env", values, [key.recipient])}`;
  const box = project(".env", text.replaceAll("\n", "\r\n"), { [KEY_FILE]: key.file });
  assert.deepEqual(await outcome(box), { ...EXPECTED, QUOTED: 'a "b" $c', SINGLE: "$x", EMPTY: "" });
});

test("a whole number in JSON stays whole, and an empty value loads", needs("age"), async () => {
  const key = newAgeKey();
  const text = sopsFile("json", { PORT: 8080, RATIO_unencrypted: 1e-7, EMPTY: "" }, [key.recipient]);
  const box = project("s.json", text, { [KEY_FILE]: key.file });
  assert.deepEqual(await outcome(box), { PORT: "8080", RATIO_unencrypted: "1e-7", EMPTY: "" });
});

for (const format of ["json", "yaml", "env"] as const) {
  test(`any change to encrypted ${format} is noticed`, needs("age"), async () => {
    const key = newAgeKey();
    const text = sopsFile(format, VALUES, [key.recipient]);
    const [line = ""] = /^.*EXTRA.*\n/m.exec(text) ?? [];
    const changed = {
      "a removed value": text.replace(line, ""),
      "a repeated value": text.replace(line, line + line),
      "a renamed value": text.replace("EXTRA", "OTHER"),
      "an added value": text.replace(line, line + line.replace("EXTRA", "NEW").replace(/ENC\[.*\]/, "x")),
      "a changed plain value": text.replace("plain", "other"),
      "changed ciphertext": text.replace("data:", "data:AAAA"),
      "a shortened tag": text.replace(/(tag:.{16})[^,]*/, "$1"),
      "another date": text.replace("2026-01-02", "2026-01-03"),
      "no checksum": text.replace(/^\s*("mac"|mac|sops_mac)[:=].*\n/m, ""),
    };
    for (const [change, content] of Object.entries(changed)) {
      const box = project(`s.${format}`, content, { [KEY_FILE]: key.file });
      assert.match(String(await outcome(box)), /the file was changed without sops/, change);
    }
  });
}

test(
  "where the checksum covers only encrypted values, just those that the rule leaves plain may change",
  needs("age"),
  async () => {
    const key = newAgeKey();
    const metadata = { mac_only_encrypted: true, encrypted_regex: "(?i)^token" };
    const text = sopsFile("yaml", { TOKEN: "t", HOST: "a" }, [key.recipient], {
      metadata,
      staysPlain: (name) => name === "HOST",
    });
    const load = (content: string) => outcome(project("s.yaml", content, { [KEY_FILE]: key.file }));
    assert.deepEqual(await load(text.replace("HOST: a", "HOST: b")), { TOKEN: "t", HOST: "b" });
    assert.match(String(await load(`TOKEN2: x\n${text}`)), /s.yaml:1: TOKEN2 is not encrypted/);
  },
);

test("the key is found in each of mise's and sops's places", needs("age"), async () => {
  const key = newAgeKey();
  const text = sopsFile("json", { A: "found" }, [key.recipient]);
  const files = { "~/k": key.file, "~/x/sops/age/keys.txt": key.file };
  const places: [Record<string, string>, string?][] = [
    [{ MISE_SOPS_AGE_KEY: key.secret }],
    [{ SOPS_AGE_KEY: key.file }],
    [{ MISE_SOPS_AGE_KEY_FILE: "~/k" }],
    [{ SOPS_AGE_KEY_FILE: "<HOME>/k", MISE_SOPS_AGE_KEY: newAgeKey().secret }],
    [{ XDG_CONFIG_HOME: "<HOME>/x" }],
    [{}, '[settings.sops]\nage_key_file = "../home/k"'],
    [{}, '[settings.sops]\nage_key_file = "{{ env.HOME }}/k"'],
    [{}, `[settings]\nsops.age_key = "${key.secret}"`],
  ];
  for (const [env, settings] of places) {
    assert.deepEqual(await outcome(project("s.json", text, files, env, settings)), { A: "found" });
  }
});

test("with no key the load fails, unless sops.strict is off", needs("age"), async () => {
  const text = sopsFile("json", VALUES, [newAgeKey().recipient]);
  assert.match(
    String(await outcome(project("s.json", text))),
    /s.json: no age key opens this; tried ~\/.config\/mise\/age.txt/,
  );
  assert.deepEqual(await outcome(project("s.json", text, {}, { MISE_SOPS_STRICT: "0" }, "B = 1")), { B: "1" });
});

const KMS = { metadata: { kms: [{ arn: "arn:example", enc: "eA==" }] } };
const WITH_SOPS = { PATH: "<HOME>/bin:<PATH>" };
const standIn = (script: string) => ({ "~/bin/sops": `#!/bin/sh\necho "$* $SOPS_AGE_KEY_FILE" >~/call\n${script}\n` });

test("another key service goes through the sops command, and is never replayed", async () => {
  const printed = { json: '{"A": "from kms"}', yaml: "A: from kms", env: "A=from kms" };
  for (const format of ["json", "yaml", "env"] as const) {
    const name = `s.${format}`;
    const box = project(name, sopsFile(format, { A: "x" }, [], KMS), standIn(`echo '${printed[format]}'`), WITH_SOPS);
    const { evaluation } = await box.load();
    assert.equal(evaluation.get("A"), "from kms");
    assert.equal(evaluation.replayObstacles.length, 1);
    const type = format === "env" ? "dotenv" : format;
    assert.equal(box.read("~/call"), `--decrypt --input-type ${type} --output-type ${type} ${box.path(name)} \n`);
  }
});

test("with sops.rops off the command comes first, and is told mise's key file", needs("age"), async () => {
  const key = newAgeKey();
  const files = { [KEY_FILE]: key.file, ...standIn(`echo '{"A": "command"}'`) };
  const box = project(
    "s.json",
    sopsFile("json", { A: "own" }, [key.recipient]),
    files,
    WITH_SOPS,
    "[settings]\nsops.rops = false",
  );
  assert.deepEqual(await outcome(box), { A: "command" });
  assert.ok(box.read("~/call").endsWith(` ${box.path(KEY_FILE)}\n`));
});

test("a missing or failing sops command is explained", async () => {
  const text = sopsFile("json", { A: "x" }, [], KMS);
  assert.match(
    String(await outcome(project("s.json", text, {}, { PATH: "<HOME>/bin" }))),
    /encrypted with kms. Install sops/,
  );
  const failing = project("s.json", text, standIn("echo half; echo 'token expired' >&2; exit 128"), WITH_SOPS);
  assert.match(String(await outcome(failing)), /s.json: sops could not decrypt the file: token expired\. /);
});
