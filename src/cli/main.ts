import { resolve } from "node:path";
import type { Env } from "../env/env.ts";
import { unloaded } from "../loader/unloaded.ts";
import { loadSettings } from "../settings/settings.ts";
import { describeError, EnvloomError } from "../system/errors.ts";
import { isDirectory, physicalPath } from "../system/files.ts";
import { parseArguments } from "./arguments.ts";
import { Output } from "./output.ts";
import { callerArguments, callerEnvironment, callerFolder } from "./process-state.ts";
import { findCommand } from "./registry.ts";

/** The launcher's first argument is the name that it was called by. */
export async function main(): Promise<number> {
  const env = callerEnvironment();
  const [program, ...words] = callerArguments();
  const output = new Output(program === "direnv" ? "direnv" : "envloom", env);
  try {
    return (await run(words, env, output)) ?? 0;
  } catch (error) {
    output.log("error", `error ${describeError(error)}`);
    if (env.get("ENVLOOM_DEBUG") && error instanceof Error) output.write(`${stackFrames(error)}\n`, 2);
    return 1;
  }
}

async function run(words: string[], env: Env, output: Output) {
  const [name, rest] = splitCommand(words);
  const command = await findCommand(name);
  if (!command) throw new EnvloomError(`unknown command '${name}'`, { remedy: "See `envloom help`" });
  const { args, options } = parseArguments(name, command, rest);

  let cwd = callerFolder(env);
  if (command.loads && typeof options.cd === "string") {
    cwd = physicalPath(resolve(cwd, options.cd));
    if (!isDirectory(cwd)) throw new EnvloomError(`${options.cd} is not a folder`, { remedy: "Check the value of -C" });
  }
  const base = unloaded(env);
  if (command.loads && typeof options.env === "string") {
    for (const variables of [env, base]) variables.set("MISE_ENV", options.env);
  }
  const settings = await loadSettings(base);
  output.settings = settings;
  return command.run({ cwd, env, base, settings, args, options, output });
}

/** `-C DIR` and `-E PROFILE` may stand before the command too. */
function splitCommand(words: string[]): [string, string[]] {
  let at = 0;
  while (/^(-[CE]|--(cd|env)(=|$))/.test(words[at] ?? "")) at += /^(-[CE]|--cd|--env)$/.test(words[at] ?? "") ? 2 : 1;
  const given = words[at] ?? "help";
  const name = /^(-h|--help)$/.test(given) ? "help" : /^(-[vV]|--version)$/.test(given) ? "version" : given;
  return [name, [...words.slice(0, at), ...words.slice(at + 1)]];
}

/** Without the message, which could hold a secret. */
function stackFrames(error: Error): string {
  return (error.stack ?? "").replace(error.message, "");
}
