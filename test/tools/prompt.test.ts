import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { test } from "node:test";
import { bash } from "../support/dialects.ts";
import { needs } from "../support/programs.ts";
import { Sandbox } from "../support/sandbox.ts";
import { Terminal } from "../support/terminal.ts";
import { installs } from "./installs.ts";

test("the next prompt sees a version installed, overridden or removed", needs("python3"), async (t) => {
  const box = new Sandbox({ ".tool-versions": "ruby 3" });
  const terminal = await Terminal.open(t, box, bash, { cwd: "." });
  const chosen = async () => {
    await terminal.idle();
    return /versions\/([\d.]+)/.exec(await terminal.value("PATH"))?.[1];
  };
  assert.match(terminal.greeting, /ruby 3 is not installed/);
  assert.equal(await terminal.idle(), "");
  box.write(installs("~/.rbenv/versions", "3.1.0"));
  assert.equal(await chosen(), "3.1.0");
  box.write(installs("~/.rbenv/versions", "3.2.0"));
  assert.equal(await chosen(), "3.2.0");
  await terminal.run("export ASDF_RUBY_VERSION=3.1");
  assert.equal(await chosen(), "3.1.0");
  rmSync(box.path("~/.rbenv/versions/3.1.0"), { recursive: true });
  assert.equal(await chosen(), undefined);
});
