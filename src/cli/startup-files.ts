// Each shell's start-up file, and the line in it that hooks envloom in.
import { join } from "node:path";
import { decodeBytes } from "../env/bytes.ts";
import type { ReadonlyEnv } from "../env/env.ts";
import { isFile, physicalPath, readBytes } from "../system/files.ts";
import { homeFolder, xdgFolder } from "../system/folders.ts";
import { launcherPath } from "../system/package.ts";
import { findProgram } from "../system/programs.ts";

export interface Startup {
  /** `setup` writes to the first; any of them may hold the hook. */
  files(env: ReadonlyEnv): [string, ...string[]];
  line(program: string): string;
}

const inHome = (env: ReadonlyEnv, name: string): string => join(homeFolder(env), name);

export const STARTUPS: Record<string, Startup> = {
  bash: {
    files(env) {
      const logins = [".bash_profile", ".bash_login", ".profile"].map((name) => inHome(env, name));
      const login = logins.find(isFile) ?? inHome(env, ".bash_profile");
      // macOS terminals start login shells, which read .bashrc only if told to. sh reads .profile too.
      const skipsBashrc =
        process.platform === "darwin" && !login.endsWith("/.profile") && !readText(login).includes(".bashrc");
      return skipsBashrc ? [login, inHome(env, ".bashrc")] : [inHome(env, ".bashrc"), ...logins];
    },
    line: (program) => `eval "$(${program} hook bash)"`,
  },
  zsh: {
    files(env) {
      const folder = env.get("ZDOTDIR") || homeFolder(env);
      return [join(folder, ".zshrc"), join(folder, ".zprofile"), join(folder, ".zshenv")];
    },
    line: (program) => `eval "$(${program} hook zsh)"`,
  },
  fish: {
    files: (env) => [join(xdgFolder("CONFIG", env), "fish", "config.fish")],
    line: (program) => `${program} hook fish | source`,
  },
  tcsh: {
    // Creating .tcshrc would hide an existing .cshrc.
    files: (env) => [
      inHome(env, !isFile(inHome(env, ".tcshrc")) && isFile(inHome(env, ".cshrc")) ? ".cshrc" : ".tcshrc"),
    ],
    line: (program) => `eval "\`${program} hook tcsh\`"`,
  },
  elvish: {
    files: (env) => [join(xdgFolder("CONFIG", env), "elvish", "rc.elv")],
    line: (program) => `eval (${program} hook elvish | slurp)`,
  },
  xonsh: {
    files: (env) => [inHome(env, ".xonshrc")],
    line: (program) => `execx($(${program} hook xonsh))`,
  },
};

export function readText(path: string): string {
  return decodeBytes(readBytes(path) ?? Buffer.alloc(0));
}

export function isEnvloom(path: string | undefined): boolean {
  return path !== undefined && physicalPath(path) === physicalPath(launcherPath());
}

export interface HookLine {
  file: string;
  line: number;
  tool: "envloom" | "direnv" | "mise";
}

/** The lines of a shell's start-up files that hook in envloom, under either name, or one of its peers. */
export function findHookLines(startup: Startup, env: ReadonlyEnv): HookLine[] {
  const direnv = isEnvloom(findProgram("direnv", env)) ? "envloom" : "direnv";
  const shell = Object.keys(STARTUPS).find((name) => STARTUPS[name] === startup);
  const patterns: [RegExp, HookLine["tool"]][] = [
    [new RegExp(`^[^#\\n]*envloom['"]? hook ['"]?(${shell}\\b|\\$)`, "gm"), "envloom"],
    [/^[^#\n]*direnv['"]? hook\b|^[ \t]*plugins=\(([^#)]|#.*\n)*\bdirenv\b/gm, direnv],
    [/^[^#\n]*mise['"]? activate\b(?!.*--shims)/gm, "mise"],
  ];
  return startup.files(env).flatMap((file) => {
    const text = readText(file);
    const lineOf = (match: RegExpExecArray) => text.slice(0, match.index + match[0].length).split("\n").length;
    return patterns.flatMap(([pattern, tool]) =>
      [...text.matchAll(pattern)].map((match) => ({ file, line: lineOf(match), tool })),
    );
  });
}

/** The shell that the command was typed in, or else the login shell. */
export function currentShell(env: ReadonlyEnv): string {
  const candidates = [env.get("__ENVLOOM_HOOKED"), parentProgram(), env.get("SHELL")];
  const names = candidates.map((path) => path?.trim().replace(/^.*\/|^-/, "") ?? "");
  // A script's bash says nothing of the user's choice.
  return (
    names.find((name, index) => Object.hasOwn(STARTUPS, name) && (index !== 1 || isInteractive())) ?? names[2] ?? ""
  );
}

function parentProgram(): string | undefined {
  const words = readText(`/proc/${process.ppid}/cmdline`).split("\0").filter(Boolean);
  return words.slice(1).every((word) => /^-[^c]*$|^--/.test(word)) ? words[0] : undefined;
}

function isInteractive(): boolean {
  return (require("node:tty") as typeof import("node:tty")).isatty(0);
}
