import assert from "node:assert/strict";
import { existsSync, readdirSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { parseSeconds } from "../../src/template/builtins/duration.ts";
import { Project } from "./project.ts";

const CACHE = "~/.cache/envloom/exec";
const countRuns = (options = "") => `{{ exec(command='printf x >> runs; cat runs'${options}) }}`;

test("a command runs in config_root and sees the entries before it", async () => {
  const project = new Project();
  const evaluation = await project.evaluation();
  evaluation.set("EARLIER", "caf\udce9", { file: "mise.toml" });
  const text = await project.render("{{ exec(command='pwd; printenv EARLIER') }}", { evaluation });
  assert.equal(text, `${project.box.root}\ncaf\udce9`);
});

test("a command runs even when the project has emptied PATH", async () => {
  assert.equal(await new Project({ PATH: "" }).render("{{ exec(command='echo on') }}"), "on");
});

test("mise's setting chooses the shell", async () => {
  const project = new Project({ MISE_UNIX_DEFAULT_INLINE_SHELL_ARGS: "bash -c" });
  assert.equal(await project.render("{{ exec(command='false; echo $0') }}"), "bash");
});

test("detached, a command has no input and its standard error becomes a message", async () => {
  const project = new Project();
  const evaluation = await project.evaluation();
  assert.equal(await project.render("{{ exec(command='cat; echo aside >&2') }}", { evaluation }), "");
  assert.deepEqual(evaluation.messages, [{ level: "progress", text: "aside" }]);
});

test("without a cache option a command runs each time, and nothing is written", async () => {
  const project = new Project();
  assert.equal(await project.render(`${countRuns()} ${countRuns()}`), "x xx");
  assert.deepEqual(readdirSync(project.box.home), []);
});

test("cache_key keeps the output, for the user alone, until the key changes", async () => {
  const project = new Project();
  const [one, two] = [countRuns(", cache_key='1'"), countRuns(", cache_key='2'")];
  assert.equal(await project.render(`${one} ${two}`), "x xx");
  assert.equal(await project.render(one), "x");
  const folder = project.box.path(CACHE);
  const modes = [".", ...readdirSync(folder)].map((name) => statSync(join(folder, name)).mode & 0o777);
  assert.deepEqual(modes, [0o700, 0o600, 0o600]);
});

test("projects do not share cached output", async () => {
  const project = new Project();
  const source = "{{ exec(command='pwd', cache_key='k') }}";
  await project.render(source);
  assert.equal(await project.render(source, { configRoot: project.box.path("sub") }), project.box.path("sub"));
});

test("cache_duration runs the command again once the output is older", async () => {
  const project = new Project();
  const source = countRuns(", cache_duration='1h'");
  assert.equal(await project.render(source + source), "xx");
  const folder = project.box.path(CACHE);
  const earlier = new Date(Date.now() - 3_700_000);
  utimesSync(join(folder, readdirSync(folder)[0]), earlier, earlier);
  assert.equal(await project.render(`${source} ${source}`), "xx xx");
});

test("a failure is not cached", async () => {
  const project = new Project();
  await assert.rejects(project.render("{{ exec(command='echo a; exit 4', cache_key='k') }}"), /status 4/);
  assert.equal(existsSync(project.box.path(CACHE)), false);
});

test("a cache that cannot be written costs a warning, not the value", async () => {
  const project = new Project();
  project.box.write({ "~/.cache": "a file" });
  const evaluation = await project.evaluation();
  assert.equal(await project.render(countRuns(", cache_key='k'"), { evaluation }), "x");
  assert.match(evaluation.messages[0].text, /exec in KEY is not cached/);
});

test("durations are read in each of mise's forms", () => {
  const texts = ["90", "1.5h", "1 week, 2days", "1mo", "01:30:05", "P1DT2M", "", "h", "1 fortnight", "-1s"];
  assert.deepEqual(texts.map(parseSeconds), [90, 5400, 777_600, 2_592_000, 5405, 86_520, ...Array(4).fill(undefined)]);
});
