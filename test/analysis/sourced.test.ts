import assert from "node:assert/strict";
import { test } from "node:test";
import { placesToml } from "../../src/analysis/index.ts";
import { sourcedFiles } from "../../src/analysis/sourced.ts";
import { Sandbox } from "../support/sandbox.ts";

const box = new Sandbox({
  ".envrc": "use mise\nsource_env lib\n",
  "lib/.envrc": "source ./inner.sh\nsource_env ..\n",
  "lib/inner.sh": "source_env_if_exists ~/private\n",
  "a/b/plain": "export A=1\n",
});

for (const [text, expected] of Object.entries({
  "use mise": true,
  "true && use 'envloom'": true,
  "f() { use_mise; }; f": true,
  source_up: true,
  'source_env "$PWD/../.."': true,
  "# use mise": false,
  'echo "\nuse mise\n"': false,
  "cat <<END\nuse mise\nEND": false,
  "f() { use mise; }": false,
  "source_env plain": false,
})) {
  test(`${JSON.stringify(text)} ${expected ? "places" : "does not place"} the TOML`, async () => {
    const file = { path: box.path("a/b/.envrc"), bytes: Buffer.from(text) };
    assert.equal(await placesToml(await box.evaluation(), file), expected);
  });
}

test("sourced files are followed through cycles, and missing ones are listed", () => {
  const files = sourcedFiles(box.path("a/b/.envrc"), 'source_up\nn=gone\n. "./$n"', new Map(Object.entries(box.env)));
  const expected = ["a/.envrc", ".envrc", "lib/.envrc", "lib/inner.sh", "~/private", "a/b/gone"];
  assert.deepEqual(
    files,
    expected.map((name) => box.path(name)),
  );
});
