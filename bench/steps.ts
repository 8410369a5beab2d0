import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { bash, type Dialect } from "../test/support/dialects.ts";
import { ENVLOOM, program } from "../test/support/programs.ts";
import { Sandbox } from "../test/support/sandbox.ts";
import { figure, printHead, printRow, ROUNDS, race } from "./measure.ts";
import { inFolder, PROJECTS } from "./projects.ts";
import { hookLine, milliseconds, PROMPT_HOOKS, TimedShell, type Tool } from "./shell.ts";

type Times = Partial<Record<Tool | "node", number>>;

/** `started` is the most that envloom started for the step: nothing, a process, or Node. */
function printStep(step: string, times: Times, against: keyof Times, goal: number | undefined, started: string): void {
  const ratio = times.envloom / times[against];
  const verdict = goal === undefined ? "" : `${goal}${ratio <= goal ? "" : " (missed)"}`;
  const figures = [times.envloom, times.direnv, times.mise, times.node].map(figure);
  printRow(step, ...figures, `${ratio.toPrecision(2)} × ${against === "node" ? "Node" : against}`, verdict, started);
}

export function sandbox(): Sandbox {
  const box = new Sandbox({ "~/empty.js": "" }, { MISE_TRUSTED_CONFIG_PATHS: "<ROOT>", MISE_OFFLINE: "1" });
  // Each first entry gets a project that no tool has seen.
  for (let copy = 0; copy <= ROUNDS + 1; copy++) {
    for (const [kind, files] of Object.entries(PROJECTS)) box.write(inFolder(`${kind}${copy || ""}`, files));
  }
  return box.allowAll();
}

export async function timeSteps(shell: Dialect): Promise<void> {
  // The goals are set for bash.
  const report: typeof printStep = (step, times, against, goal, started) =>
    printStep(step, times, against, shell === bash ? goal : undefined, started);
  const box = sandbox();
  // mise's own variables would send envloom's hook to Node, and a user of envloom alone has none.
  const { MISE_TRUSTED_CONFIG_PATHS, MISE_OFFLINE, ...plain } = box.env;
  const mise = await TimedShell.open(box, shell, "mise");
  const miseEnv = { MISE_TRUSTED_CONFIG_PATHS, MISE_OFFLINE };
  for (const name of Object.keys(miseEnv)) delete box.env[name];
  const envloom = await TimedShell.open(box, shell, "envloom");
  const direnv = await TimedShell.open(box, shell, "direnv");
  const bare = await TimedShell.open(box, shell, undefined);
  const counter = await TimedShell.open(box, shell, "envloom", { counting: true });
  const bareCounter = await TimedShell.open(box, shell, undefined, { counting: true });
  const bareDirenv = await TimedShell.open(box, shell, undefined);
  const plainBash = await TimedShell.open(box, bash, undefined);
  const started = async ({ terminal }: TimedShell, step: () => Promise<unknown>) => {
    const [nodes, activity] = [terminal.nodeStarts, terminal.childActivity];
    await step();
    return terminal.nodeStarts > nodes ? "Node" : terminal.childActivity > activity ? "a process" : "nothing";
  };
  printHead(shell.name, "Step", "envloom (ms)", "direnv", "mise", "empty Node", "Ratio", "Goal", "envloom starts");

  const loop = async (
    step: string,
    kind: string,
    goal: number,
    code: (folder: string) => string,
    peers: Tool[],
    share = 1,
  ) => {
    const folders = { envloom: kind, direnv: "envrc", mise: "toml" };
    const shells = { envloom, direnv, mise };
    const contestants = {};
    for (const tool of ["envloom", ...peers] as Tool[]) {
      await shells[tool].terminal.cd(folders[tool]);
      contestants[tool] = async () =>
        (await shells[tool].repeat(tool === "envloom" ? 40 : 3, code(box.path(folders[tool])))) / share;
    }
    const times: Times = await race(contestants);
    for (const tool of Object.keys(times)) await shells[tool].expectLoaded();
    await counter.terminal.cd(kind);
    const starts = await started(counter, () => counter.repeat(2, code(box.path(kind))));
    report(step, times, peers.toSorted((a, b) => times[a] - times[b])[0], goal, starts);
  };
  for (const [kind, name] of [
    ["envrc", ".envrc"],
    ["toml", "mise.toml"],
  ]) {
    await loop(`prompt, nothing changed, ${name}`, kind, 0.1, () => "prompt_ bench", ["direnv", "mise"]);
    await loop(
      `cd inside, ${name}`,
      kind,
      0.1,
      (at) => `cd ${at}/src/lib; prompt_ bench; cd ${at}; prompt_ bench`,
      ["direnv", "mise"],
      2,
    );
  }
  const comeBack = (at: string) => `cd ${box.home}; prompt_; cd ${at}; prompt_ bench`;
  await loop("leave and come back, .envrc", "envrc", 0.1, comeBack, ["direnv"]);
  await loop("leave and come back, mise.toml", "toml", 0.25, comeBack, ["mise"]);

  for (const { terminal } of [envloom, direnv, mise]) await terminal.cd("~/");
  const { echo } = await race({ echo: () => milliseconds(() => bare.terminal.cd(".")) });
  const entry = (timed: TimedShell, kind: string) => (round: number) => timed.enter(`${kind}${round + 1}`, echo);
  const node = () => plainBash.repeat(1, `(exec -c ${process.execPath} ~/empty.js)`);
  const firstEntry = (kind: string) => started(counter, () => counter.terminal.cd(`${kind}1`));
  const envrcTimes = await race({ envloom: entry(envloom, "envrc"), direnv: entry(direnv, "envrc"), node });
  report("first entry, .envrc", envrcTimes, "direnv", 0.8, await firstEntry("envrc"));
  const tomlTimes = await race({ envloom: entry(envloom, "toml"), mise: entry(mise, "toml"), node });
  report("first entry, mise.toml", tomlTimes, "node", 1.7, await firstEntry("toml"));
  report("the same, against mise", { envloom: tomlTimes.envloom, mise: tomlTimes.mise }, "mise", undefined, "");

  const start = (tool: Tool, env = {}) => {
    const args = [shell.name === "fish" ? "--no-config" : shell.name === "zsh" ? "-f" : "--norc", "-c"];
    const done = box.spawn(program(shell.program), [...args, `${hookLine(tool, shell)}\n${PROMPT_HOOKS[shell.name]}`], {
      cwd: "~/",
      env: { ...plain, ...env },
    });
    assert.equal(done.stderr, "");
  };
  const startTimes = await race({
    envloom: () => milliseconds(() => start("envloom")),
    direnv: () => milliseconds(() => start("direnv")),
    mise: () => milliseconds(() => start("mise", miseEnv)),
  });
  box.write({ "~/noting-node": `#!/bin/sh\n: >~/node-ran\nexec ${process.execPath} "$@"\n` });
  start("envloom", { ENVLOOM_NODE: box.path("~/noting-node") });
  report(
    "shell start, outside a project",
    startTimes,
    "direnv",
    1,
    existsSync(box.path("~/node-ran")) ? "Node" : "a process",
  );

  const exporting = (command: string) =>
    shell.name === "fish" ? `${command} export fish | source` : `eval "$(${command} export ${shell.name})"`;
  const exporters = [
    [bare, ENVLOOM],
    [bareCounter, ENVLOOM],
    [bareDirenv, program("direnv")],
  ] as const;
  for (const [timed, command] of exporters) await timed.terminal.run(`cd ${box.path("envrc")}; ${exporting(command)}`);
  const [ours, counted, theirs] = exporters.map(
    ([timed, command]) =>
      () =>
        timed.repeat(5, `${exporting(command)}; prompt_ bench`),
  );
  report(
    "bare export, nothing changed",
    await race({ envloom: ours, direnv: theirs }),
    "direnv",
    1.5,
    await started(bareCounter, counted),
  );

  for (const { terminal } of [envloom, direnv, mise, bare, counter, bareCounter, bareDirenv, plainBash])
    await terminal.close();
}

export async function measureMemory(): Promise<void> {
  const box = sandbox();
  const peak = (cwd: string, ...words: string[]) => {
    const { stderr, status } = box.spawn(program("time"), ["-f", "%M", ...words], { cwd });
    assert.equal(status, 0);
    return Number(stderr.trim().split("\n").at(-1)) / 1024;
  };
  printHead("Peak memory", "Load", "envloom (MiB)", "peer", "empty Node", "Ratio", "Goal");
  for (const [kind, name, ...peer] of [
    ["envrc", ".envrc", "direnv", "export", "bash"],
    ["toml", "mise.toml", "mise", "env"],
  ]) {
    const sizes = await race(
      {
        envloom: () => peak(kind, ENVLOOM, "prompt", "1", "bash", "load", ""),
        peer: () => peak(kind, program(peer[0]), ...peer.slice(1)),
        node: () => peak("~/", process.execPath, "empty.js"),
      },
      5,
    );
    const ratio = sizes.envloom / sizes.node;
    printRow(
      name,
      figure(sizes.envloom),
      `${figure(sizes.peer)} (${peer[0]})`,
      figure(sizes.node),
      `${ratio.toPrecision(2)} × Node`,
      `1.5${ratio <= 1.5 ? "" : " (missed)"}`,
    );
  }
}
