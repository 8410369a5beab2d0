import assert from "node:assert/strict";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { constants, inflateSync } from "node:zlib";
import { encodeGzenv } from "../../src/env/gzenv.ts";
import { bash, type Dialect, fish, zsh } from "../support/dialects.ts";
import { ENVLOOM, needs, program } from "../support/programs.ts";
import { Sandbox } from "../support/sandbox.ts";
import { ageInline, newAgeKey, sopsFile } from "../support/sops.ts";
import { Terminal } from "../support/terminal.ts";

const SECRET = "sesame";
const KEY_FILE = "~/.config/mise/age.txt";
/** Prints a secret that its own text does not hold. */
const VAULT = "#!/bin/sh\nprintf 'ses%s-%s' ame \"$1\"\n";

/** Also looks inside base64 and the compressed form of `DIRENV_DIFF`. */
function reveals(text: string): boolean {
  const decoded = (text.match(/[\w+/-]{12,}/g) ?? []).map((run) => {
    const bytes = Buffer.from(run, "base64");
    try {
      return inflateSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH });
    } catch {
      return bytes;
    }
  });
  return [text, ...decoded].some((content) => content.includes(SECRET));
}

function filesThatReveal(box: Sandbox): string[] {
  const folders = [box.home, box.root, box.env.TMPDIR];
  const paths = folders.flatMap((top) => readdirSync(top, { recursive: true }).map((name) => join(top, name)));
  return paths.filter((path) => statSync(path).isFile() && reveals(readFileSync(path, "latin1")));
}

/** The shell under strace, which also sees command lines and files that are deleted at once. */
function traced(shell: Dialect, log: string): Dialect {
  const options = ["-f", "--seccomp-bpf", "-qq", "-y", "-s", "99999", "-e", "execve,write,writev,pwrite64", "-o", log];
  const start: Dialect["start"] = (...given) => {
    const own = shell.start(...given);
    return { ...own, args: [...options, program(shell.program), ...own.args] };
  };
  return { ...shell, program: "strace", start };
}

test("the search finds a secret in each form that envloom could write", () => {
  const box = new Sandbox({ "~/a": SECRET, "~/b": `DIFF=${encodeGzenv({ n: { A: SECRET } })}`, "~/c": "other" });
  assert.deepEqual(filesThatReveal(box), [box.path("~/a"), box.path("~/b")]);
});

for (const shell of [bash, zsh, fish]) {
  const title = `in ${shell.name}, no decrypted value or command's output reaches a file or a command line`;
  test(title, needs(shell.program, "age", "strace", "python3"), async (t) => {
    const key = newAgeKey();
    const box = new Sandbox({
      "mise.toml": `[env]\nINLINE = { age = "${ageInline(`${SECRET}-inline`, key.recipient)}" }\n_.file = "s.json"\n`,
      "s.json": sopsFile("json", { SOPS: `${SECRET}-sops` }, [key.recipient]),
      "sub/mise.toml": `[env]\nEXEC = "{{ exec(command='~/vault exec') }}"\n_.source = "more.sh"\n`,
      "sub/more.sh": "export SOURCED=$(~/vault sourced)\n",
      "sub/.envrc": "export ENVRC=$(~/vault envrc)\nenvloom_cache 1h\ndotenv\nuse mise\n",
      "sub/.env": "COPY=$ENVRC\n",
      "~/vault": VAULT,
    }).allowAll();
    const log = join(box.top, "trace");
    const terminal = await Terminal.open(t, box, traced(shell, log));

    assert.match(await terminal.cd("."), /no age key/);
    box.write({ [KEY_FILE]: key.file });
    // The key's arrival alone has the load tried again.
    let screen = await terminal.idle();
    assert.match(screen, /\+INLINE \+SOPS/);
    for (const folder of ["~/", ".", "sub", "~/", "sub"]) screen += await terminal.cd(folder);
    screen += await terminal.run("printenv INLINE SOPS EXEC SOURCED ENVRC COPY | grep -c 'ses.me'");
    assert.match(screen, /6$/);
    screen += await terminal.run(`~/vault typed | ${ENVLOOM} set --age-encrypt --stdin TYPED`);
    for (const words of [
      "status",
      "explain INLINE",
      "explain SOPS",
      "doctor",
      "exec . true",
      `export ${shell.program} >/dev/null`,
    ]) {
      screen += await terminal.envloom(words);
    }
    await terminal.cd("~/");

    assert.ok(!screen.includes(SECRET), screen);
    assert.deepEqual(filesThatReveal(box), []);
    const calls = readFileSync(log, "latin1").split("\n").filter(reveals);
    assert.ok(calls.length > 0, "the trace shows the secrets on their way through pipes");
    assert.deepEqual(
      calls.filter((call) => /^\d+ +(execve\(|\w+\(\d+<\/(?!dev\/(null|pts)))/.test(call)),
      [],
    );
  });
}
