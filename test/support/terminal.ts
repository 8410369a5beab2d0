import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { TestContext } from "node:test";
import { stripVTControlCharacters } from "node:util";
import { decodeBytes } from "../../src/env/bytes.ts";
import { quotePosix } from "../../src/env/quote.ts";
import type { Dialect } from "./dialects.ts";
import { ENVLOOM, program } from "./programs.ts";
import type { Sandbox } from "./sandbox.ts";

export interface TerminalOptions {
  /** The start-up code; the default is envloom's hook. */
  startup?: string;
  /** The default is the home folder. */
  cwd?: string;
  env?: Record<string, string>;
  /** A command that runs the shell. */
  wrapper?: string[];
}

const PATIENCE_MS = 60_000;
/** fish 4 sets these, and Node does not know them for control sequences. */
const KEYBOARD_MODE = /\x1b\[[<=>][\d;]*[mu]/g;
let terminals = 0;

/** An interactive shell on a real terminal. Each step returns once the next prompt is shown, hooks and all. */
export class Terminal {
  /** `$?` as the last prompt showed it. */
  status = 0;
  /** What was printed before the first prompt. */
  greeting = "";
  pid = 0;
  private screen = "";
  private steps = 0;
  private onOutput = () => {};
  private readonly scratch: string;
  private readonly relay: ChildProcessWithoutNullStreams;

  static async open(t: Pick<TestContext, "after">, box: Sandbox, shell: Dialect, options: TerminalOptions = {}) {
    const terminal = new Terminal(box, shell, options);
    t.after(() => terminal.close());
    terminal.pid = Number.parseInt(String((await once(terminal.relay.stderr, "data"))[0]), 10);
    terminal.greeting = await terminal.prompt();
    return terminal;
  }

  private constructor(
    readonly box: Sandbox,
    readonly shell: Dialect,
    options: TerminalOptions,
  ) {
    this.scratch = join(box.top, `terminal-${terminals++}`);
    mkdirSync(this.scratch);
    const start = shell.start(options.startup ?? shell.hook(ENVLOOM), box.home);
    const countingNode = `#!/bin/sh\nprintf . >>${quotePosix(this.nodeLog)}\nexec ${quotePosix(process.execPath)} "$@"\n`;
    box.write({ ...start.files, [join(this.scratch, "node")]: countingNode });
    const cwd = box.path(options.cwd ?? "~/");
    const env = { ...box.env, TERM: "dumb", ENVLOOM_NODE: join(this.scratch, "node"), ...start.env, ...options.env };
    const words = [...(options.wrapper ?? []), program(shell.program), ...start.args];
    const args = ["-IS", join(__dirname, "relay.py"), program(words[0]), ...words.slice(1)];
    this.relay = spawn(program("python3"), args, { cwd, env });
    this.relay.stdin.on("error", () => {});
    this.relay.stdout.setEncoding("utf8").on("data", (text: string) => {
      for (const [query, reply] of shell.replies ?? [])
        this.relay.stdin.write(reply.repeat(text.split(query).length - 1));
      this.screen += text;
      this.onOutput();
    });
  }

  /** Types a command. Returns what it and the hook after it printed. */
  async run(command: string): Promise<string> {
    this.start(command);
    return this.prompt();
  }

  /** Types a command without waiting; `prompt()` then waits. */
  start(command: string): void {
    this.screen = "";
    this.type(`${this.shell.step(++this.steps, command)}${this.shell.enter ?? "\n"}`);
  }

  type(keys: string): void {
    this.relay.stdin.write(keys);
  }

  async prompt(): Promise<string> {
    const match = await this.until(new RegExp(`\\[ready:${this.steps}:(\\d*)\\]`));
    this.status = Number(match[1]);
    const text = match.input.slice(0, match.index);
    // The first line is the echo of what was typed.
    return (this.steps === 0 ? text : text.slice(text.indexOf("\n") + 1)).replace(/⏎ */g, "").trim();
  }

  until(pattern: RegExp): Promise<RegExpExecArray> {
    return new Promise((resolve, reject) => {
      const giveUp = () => reject(new Error(`${this.shell.name} never showed ${pattern}. It shows:\n${this.screen}`));
      const timer = setTimeout(giveUp, PATIENCE_MS);
      this.onOutput = () => {
        const match = pattern.exec(
          stripVTControlCharacters(this.screen.replace(KEYBOARD_MODE, "")).replaceAll("\r", ""),
        );
        if (!match) return;
        clearTimeout(timer);
        resolve(match);
      };
      this.onOutput();
    });
  }

  /** A path as for `Sandbox.path`. */
  cd(folder: string): Promise<string> {
    return this.run(`cd ${this.shell.quote(this.box.path(folder))}`);
  }

  /** Just another prompt. */
  idle(): Promise<string> {
    return this.run(this.shell.unset("NO_SUCH_VARIABLE"));
  }

  envloom(words: string): Promise<string> {
    return this.run(`${ENVLOOM} ${words}`);
  }

  /** The environment that a command gets, without the variables that shells keep changing. */
  async env(): Promise<Record<string, string>> {
    const file = join(this.scratch, "env");
    rmSync(file, { force: true });
    await this.run(this.shell.dumpEnv(file));
    const entries = decodeBytes(readFileSync(file)).split("\0").slice(0, -1);
    const pairs = entries.map((entry) => entry.split(/=(.*)/s, 2));
    return Object.fromEntries(
      pairs.filter(([name]) => !/^(_|PWD|OLDPWD|STEP|CMD_DURATION\w*|LAST_EXIT_CODE)$/.test(name)).sort(),
    );
  }

  async value(name: string): Promise<string | undefined> {
    return (await this.env())[name];
  }

  /** How often envloom has started Node. */
  get nodeStarts(): number {
    return existsSync(this.nodeLog) ? readFileSync(this.nodeLog).length : 0;
  }

  /** The page faults of the shell's finished children: it grows with every process or subshell. Linux only. */
  get childActivity(): number {
    return Number(readFileSync(`/proc/${this.pid}/stat`, "utf8").split(") ")[1].split(" ")[8]);
  }

  async close(): Promise<void> {
    if (this.relay.exitCode !== null || this.relay.signalCode !== null) return;
    const ended = once(this.relay, "exit");
    process.kill(this.pid, "SIGKILL");
    this.relay.stdin.end();
    await ended;
  }

  private get nodeLog(): string {
    return join(this.scratch, "node-starts");
  }
}
