import assert from "node:assert/strict";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT } from "./support/programs.ts";
import { type Files, Sandbox } from "./support/sandbox.ts";

function consumer(files: Files, code: string): Sandbox {
  const box = new Sandbox(
    { ...files, "~/use.mts": `import { load } from "envloom";\n${code}` },
    { GONE: "1" },
  ).allowAll();
  mkdirSync(box.path("~/node_modules"));
  symlinkSync(ROOT, box.path("~/node_modules/envloom"));
  return box.write({ "~/use.mjs": box.read("~/use.mts") });
}

test("load gives the environment, and neither prints nor changes process.env", () => {
  const code = `const before = JSON.stringify(process.env);
    const { env, diff, blocked, secrets, messages } = await load({ cwd: "app" });
    console.log(JSON.stringify([env.A, diff, blocked, secrets, messages.at(-1)?.text, before === JSON.stringify(process.env)]));`;
  const files = {
    "app/.envrc": "export A=1; unset GONE; echo noise $T\n",
    "app/mise.toml": '[env]\nT = { value = "s3cret", redact = true }\n',
  };
  const box = consumer(files, code).write({ "mise.toml": "[env]\nUNAPPROVED = '1'\n" });
  const { stdout, stderr } = box.spawn(process.execPath, [box.path("~/use.mjs")]);
  assert.equal(stderr, "");
  assert.deepEqual(JSON.parse(stdout), [
    "1",
    { A: "1", GONE: null, T: "s3cret" },
    [box.path("mise.toml")],
    ["T"],
    "noise [redacted]",
    true,
  ]);
});

test("load rejects with the file and line of a fault", () => {
  const box = consumer(
    { "mise.toml": "[env]\nA = oops\n" },
    "await load().catch((error) => console.log(error.message));",
  );
  assert.match(box.spawn(process.execPath, [box.path("~/use.mjs")]).stdout, /mise\.toml:2: invalid TOML/);
});

test("the types describe the result", () => {
  const box = consumer(
    {},
    'const right: string | null = (await load({ cwd: "." })).diff.A;\nconst wrong: number = (await load()).env.A;',
  );
  const args = [
    join(ROOT, "node_modules/typescript/bin/tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "use.mts",
  ];
  assert.match(box.spawn(process.execPath, args, { cwd: "~/" }).stdout, /^use\.mts\(3,7\): error TS2322[^\n]*\n$/);
});
