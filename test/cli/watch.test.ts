import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { ENVLOOM } from "../support/programs.ts";
import { Sandbox } from "../support/sandbox.ts";

const SERVER = 'sleep 600 & trap "wait; exit" TERM; echo "serving $A child $!"; wait';

test("watch restarts the command and its children only when the environment has changed", {
  timeout: 120_000,
}, async (t) => {
  const box = new Sandbox({ ".envrc": "dotenv\necho evaluated\n", ".env": "A=1\n" }).allowAll();
  const watcher = spawn(ENVLOOM, ["watch", "--", "sh", "-c", SERVER], { cwd: box.root, env: box.env });
  t.after(() => watcher.kill());
  let seen = "";
  for (const stream of [watcher.stdout, watcher.stderr]) {
    stream.on("data", (text) => {
      seen += text;
      watcher.emit("output");
    });
  }
  const until = async (pattern: RegExp) => {
    while (!pattern.test(seen)) await once(watcher, "output");
    return Number(pattern.exec(seen)?.[1]);
  };

  const first = await until(/serving 1 child (\d+)/);
  box.write({ ".env": "# only a comment is new\nA=1\n" });
  await until(/evaluated.*evaluated/s);
  box.write({ ".envrc": "export A=unapproved\n" });
  await until(/is blocked.*keeps its environment/);
  assert.ok(process.kill(first, 0));

  box.write({ ".envrc": "export A=2\n" }).allowAll();
  const second = await until(/serving 2 child (\d+)/);
  assert.throws(() => process.kill(first, 0), /ESRCH/);
  assert.equal(seen.match(/serving/g)?.length, 2);

  const isStopped = () => box.spawn("ps", ["-o", "stat=", "-p", String(second)]).stdout.startsWith("T");
  watcher.kill("SIGTSTP");
  while (!isStopped()) await setImmediate();
  while (isStopped()) watcher.kill("SIGCONT") && (await setImmediate());

  watcher.kill("SIGTERM");
  assert.deepEqual(await once(watcher, "exit"), [143, null]);
  assert.throws(() => process.kill(second, 0), /ESRCH/);
});

test("watch ends with the status of a command that ends by itself", () => {
  assert.equal(
    new Sandbox({ ".envrc": "export A=7\n" }).allowAll().run(["watch", "--", "sh", "-c", "exit $A"]).status,
    7,
  );
});
