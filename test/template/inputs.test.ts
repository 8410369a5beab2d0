import assert from "node:assert/strict";
import { relative } from "node:path";
import { test } from "node:test";
import { Project } from "./project.ts";

const project = new Project();

async function after(expression: string) {
  const evaluation = await project.evaluation();
  await project.render(`{{ ${expression} }}`, { evaluation });
  return evaluation;
}

async function watchesOf(expression: string) {
  const watches = [...(await after(expression)).files.watches.values()].filter(({ reloads }) => reloads);
  return watches.map(({ path, depth }) => `${relative(project.box.root, path)} ${depth}`);
}

test("a template depends on the variables that it names, set or not, and can be replayed", async () => {
  const evaluation = await after("[env.A, env['B'], 'C' in env, env | get(key='WORD'), get_env(name='D', default='')]");
  assert.deepEqual([...evaluation.inputNames].sort(), ["A", "B", "C", "D", "MISE_TERA_V1", "WORD"]);
  assert.deepEqual([evaluation.replayObstacles, evaluation.dependsOnCwd], [[], false]);
});

test("commands, time, chance and the whole of env rule out a replay", async () => {
  const changing = ["exec(command='true')", "now()", "mise_pid", "haiku()", "choice(n=1, alphabet='a')"];
  const wholeEnv = ["env", "env | length", "env | keys", "[k for k, v in env]", "{...env}", "[env] | json_encode"];
  for (const expression of [...changing, ...wholeEnv, "get_random(start=0, end=2)", "[1, 2] | shuffle"]) {
    assert.equal((await after(expression)).replayObstacles[0]?.origin.line, 7, expression);
  }
});

test("a seed, a fixed date and a branch that is not taken leave a replay possible", async () => {
  const steady = "[get_random(start=0, end=9, seed=config_root), 0 | date, true or now(), 1 if true else cwd]";
  const evaluation = await after(steady);
  assert.deepEqual([evaluation.replayObstacles, evaluation.dependsOnCwd], [[], false]);
});

test("cwd, PWD and relative paths tie the result to the current folder", async () => {
  for (const expression of ["cwd", "[env.PWD]", "get_env(name='PWD', default='')", "'a' | absolute", "'a' is file"]) {
    assert.equal((await after(expression)).dependsOnCwd, true, expression);
  }
  const fromRoot = await after("[read_file(path='VERSION'), config_root is dir, config_root | absolute]");
  assert.equal(fromRoot.dependsOnCwd, false);
});

test("a file that is read is watched, and one that is tested is watched for coming and going", async () => {
  assert.deepEqual(await watchesOf("read_file(path='VERSION')"), ["VERSION content"]);
  for (const filter of ["hash_file", "file_size", "last_modified"]) {
    assert.deepEqual(await watchesOf(`'note.txt' | ${filter}`), ["sub/note.txt content"]);
  }
  assert.deepEqual(await watchesOf("'gone' is exists"), ["sub/gone existence"]);
  assert.deepEqual(await watchesOf("'../link' | canonicalize"), ["link content"]);
});

test("a file whose absence fails the template is watched too", async () => {
  const evaluation = await project.evaluation();
  await assert.rejects(project.render("{{ read_file(path='later') }}", { evaluation }));
  assert.ok(evaluation.files.watches.has(project.box.path("later")));
});
