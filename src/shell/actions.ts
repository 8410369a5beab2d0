// A project's aliases and hooks as shell code.
import { isIdentifier } from "../env/env.ts";
import { quotePosix } from "../env/quote.ts";
import type { Hook } from "../evaluation/evaluation.ts";
import type { Dialect } from "./target.ts";

export function isAliasName(name: string): boolean {
  return /^[\p{L}\p{N}_.,:@%+][\p{L}\p{N}_.,:@%+-]*$/u.test(name);
}

export function aliasCode(dialect: Dialect, aliases: readonly [string, string][]): { define: string; remove: string } {
  const codes = aliases
    .filter(([name]) => isAliasName(name))
    .map(([name, command]) => dialect.alias(name, command, `__envloom_shadowed_${Buffer.from(name).toString("hex")}`));
  return { define: codes.map((code) => code.define).join(""), remove: codes.map((code) => code.remove).join("") };
}

/** A script for `/bin/sh` that runs a hook's program, even if the project has emptied PATH. */
export function hookScript({ argv, env, cwd }: Extract<Hook["action"], { argv: string[] }>): string {
  const words = argv.map(quotePosix);
  const exports = Object.entries(env).filter(([name]) => isIdentifier(name));
  return [
    ...(cwd ? [`cd -- ${quotePosix(cwd)} || exit`] : []),
    ...exports.map(([name, value]) => `export ${name}=${quotePosix(value)}`),
    `exec "$(PATH=$PATH:/usr/bin:/bin command -v ${words[0]} || printf %s ${words[0]})" ${words.slice(1).join(" ")}`,
  ].join("\n");
}

/** Empty for a hook that is written for another shell. */
export function hookCode(dialect: Dialect, { action }: Hook): string {
  if ("argv" in action) return `/bin/sh -c ${dialect.quote(hookScript(action))} envloom`;
  return action.shell === dialect.name ? action.code : "";
}
