import { join } from "node:path";
import { encodeBytes, hasRawBytes } from "../env/bytes.ts";
import { isIdentifier, type ReadonlyEnv } from "../env/env.ts";
import { isExecutable } from "./files.ts";
import type { Variables } from "./folders.ts";

/** Where `name` would be looked for, in order. */
export function programCandidates(name: string, variables: Variables): string[] {
  if (name.includes("/")) return [name];
  const folders = (variables.get("PATH") ?? "").split(":").filter((folder) => folder.startsWith("/"));
  return folders.map((folder) => join(folder, name));
}

export function findProgram(name: string, variables: Variables): string | undefined {
  return programCandidates(name, variables).find(isExecutable);
}

export interface Invocation {
  program: string;
  args: string[];
  env: Record<string, string>;
  cwd: string;
}

/**
 * What to hand to `spawn` or execa so that a program gets exactly these bytes. Node only passes on UTF-8, so anything
 * else travels escaped in a variable of its own, and bash restores it before it becomes the program.
 */
export function invocation(program: string, args: string[], env: ReadonlyEnv, cwd: string): Invocation {
  const raw = [...env].filter(([name, value]) => hasRawBytes(value) && isIdentifier(name));
  const words = [program, ...args];
  if (raw.length === 0 && ![cwd, ...words].some(hasRawBytes)) {
    return { program, args, env: Object.fromEntries(env), cwd };
  }
  const script = [
    "unset __ENVLOOM_RESTORE",
    `cd -- ${quoteBytes(cwd)} || exit`,
    ...raw.map(([name, value]) => `export ${name}=${quoteBytes(value)}`),
    `exec -- ${words.map(quoteBytes).join(" ")}`,
  ];
  return {
    program: "/bin/bash",
    args: ["--norc", "-p", "-c", 'eval "$__ENVLOOM_RESTORE"'],
    env: { ...Object.fromEntries(env), __ENVLOOM_RESTORE: script.join("\n") },
    cwd: "/",
  };
}

function quoteBytes(text: string): string {
  const latin1 = encodeBytes(text).toString("latin1");
  return `$'${latin1.replace(/['\\\x80-\xff]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16)}`)}'`;
}
