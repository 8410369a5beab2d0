// What editors, prompts and plugins rely on when envloom is linked as `direnv`.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { statSync, symlinkSync, utimesSync } from "node:fs";
import { test } from "node:test";
import { inflateSync } from "node:zlib";
import { ENVLOOM } from "../support/programs.ts";
import { type RunOptions, Sandbox } from "../support/sandbox.ts";

function linked(envrc = "export A=1; unset B; watch_file missing\n") {
  const box = new Sandbox({ ".envrc": envrc }, { B: "old" });
  symlinkSync(ENVLOOM, box.path("~/direnv"));
  const direnv = (words: string, options?: RunOptions) => box.spawn(box.path("~/direnv"), words.split(" "), options);
  return { box, direnv, envrc: box.path(".envrc") };
}

const decode = (text: string) => {
  assert.equal(text.length % 4, 0);
  return JSON.parse(inflateSync(Buffer.from(text, "base64url")).toString());
};

test("its version is the direnv release that it matches", () => {
  const { direnv, box } = linked();
  assert.deepEqual([direnv("version").stdout, direnv("--version").stdout], ["2.37.1\n", "2.37.1\n"]);
  assert.deepEqual([direnv("version 2.21").status, direnv("version 99.0.0").status], [0, 1]);
  assert.equal(box.run(["--version"]).stdout, `${require("../../package.json").version}\n`);
});

test("VS Code: the blocked and not-found messages, JSON while blocked, allow and deny by path, and the watches", () => {
  const { direnv, envrc, box } = linked();
  const blocked = direnv("export json");
  assert.equal(blocked.status, 1);
  assert.equal(/^direnv: error (.+) is blocked\./m.exec(blocked.stderr)?.[1], envrc);
  assert.equal(JSON.parse(blocked.stdout).DIRENV_FILE, envrc);
  assert.match(direnv("edit", { cwd: "~/", env: { EDITOR: "echo" } }).stderr, /^direnv: error \.envrc not found\./);
  assert.match(direnv("allow /no/such/.envrc").stderr, /^direnv: error \/no\/such\/\.envrc not found\./);

  direnv(`allow ${envrc}`, { cwd: "/" });
  const watches = decode(JSON.parse(direnv("export json").stdout).DIRENV_WATCHES);
  assert.deepEqual(watches[0], { path: envrc, modtime: Math.floor(statSync(envrc).mtimeMs / 1000), exists: true });
  assert.deepEqual(watches.at(-1), { path: box.path("missing"), modtime: 0, exists: false });

  direnv(`deny ${envrc}`, { cwd: "/" });
  const denied = direnv("export json");
  assert.deepEqual([denied.status, denied.stderr, JSON.parse(denied.stdout).A], [0, "", undefined]);
});

test("VS Code: edit with EDITOR=echo prints only the path, and approves nothing", () => {
  const { direnv, envrc, box } = linked();
  assert.equal(direnv("edit", { cwd: "sub", env: { EDITOR: "echo" } }).stdout, `${envrc}\n`);
  assert.equal(direnv("edit sub", { env: { EDITOR: "echo" } }).stdout, `${box.path("sub/.envrc")}\n`);
  assert.equal(direnv("export json").status, 1);
});

test("edit approves what the editor saved", () => {
  const { direnv, box } = linked();
  direnv("edit", { env: { EDITOR: `sh -c 'echo "export C=1" >"$0"'` } });
  assert.deepEqual(box.changes(), { C: "1" });
});

test("Emacs, Zed and nushell: strict JSON in which null unsets, and nothing when nothing has changed", () => {
  const { direnv, box } = linked();
  box.allowAll();
  const loaded = JSON.parse(direnv("export json").stdout);
  assert.deepEqual([loaded.A, loaded.B, loaded.DIRENV_DIR], ["1", null, `-${box.root}`]);
  const { p, n } = decode(loaded.DIRENV_DIFF);
  assert.deepEqual([p, n.A], [{ B: "old" }, "1"]);
  const env = { ...loaded, B: undefined };
  assert.deepEqual(direnv("export json", { env }), { status: 0, signal: null, stdout: "", stderr: "" });
  const left = JSON.parse(direnv("export json", { env, cwd: "~/" }).stdout);
  assert.deepEqual(left, { ...Object.fromEntries(Object.keys(loaded).map((name) => [name, null])), B: "old" });
  assert.equal(direnv("export json", { cwd: "~/" }).stdout, "");
});

test("starship: status --json gives 0 for allowed, 1 for blocked, 2 for denied, and null for none", () => {
  const { direnv, envrc } = linked();
  const state = (options?: RunOptions) => {
    const { status, stdout } = direnv("status --json", options);
    assert.equal(status, 0);
    return JSON.parse(stdout).state;
  };
  assert.deepEqual(state({ cwd: "~/" }), { foundRC: null, loadedRC: null });
  assert.deepEqual(state(), { foundRC: { path: envrc, allowed: 1 }, loadedRC: null });
  direnv("revoke");
  assert.equal(state().foundRC.allowed, 2);
  direnv("permit");
  const env = JSON.parse(direnv("export json").stdout);
  assert.deepEqual(state({ env }), { foundRC: { path: envrc, allowed: 0 }, loadedRC: { path: envrc, allowed: 0 } });
});

test("asdf-direnv: the text of status is the same each time", () => {
  const { direnv, envrc } = linked();
  const { stdout } = direnv("status");
  assert.ok(stdout.includes(`Found RC path ${envrc}\n`));
  assert.equal(direnv("status").stdout, stdout);
});

test("approvals and denials are direnv's files", () => {
  const { direnv, envrc, box } = linked("export A=1\n");
  const stored = (kind, text) =>
    box.read(`~/.local/share/direnv/${kind}/${createHash("sha256").update(text).digest("hex")}`);
  direnv("grant");
  assert.equal(stored("allow", `${envrc}\nexport A=1\n`), `${envrc}\n`);
  direnv("block");
  assert.equal(stored("deny", `${envrc}\n`), `${envrc}\n`);
});

test("reload touches the .envrc, as nix-direnv's cache expects", () => {
  const { direnv, envrc } = linked();
  utimesSync(envrc, 1e9, 1e9);
  direnv("reload");
  assert.ok(statSync(envrc).mtimeMs > 1.5e12);
});
