// Which variables pass between an evaluation and bash.
import { type Changes, changesBetween, isBookkeeping, isIdentifier, type ReadonlyEnv } from "../env/env.ts";

/** They describe the bash that runs the script, or the user's own shell, and not the project. */
const SHELL_STATE =
  /^(_|PWD|OLDPWD|SHLVL|SHELL|PS1|COMP_WORDBREAKS|SHELLOPTS|BASHOPTS|BASH_TRAPSIG|DIRENV_(IN_ENVRC|DUMP_FILE_PATH|CONFIG|BASH))$|^(__fish|__envloom_|__el_)/;

/** Bash would obey or overwrite these on starting, so it is not given them, and their absence means nothing. */
const WITHHELD =
  /^(SHELLOPTS|BASHOPTS|POSIXLY_CORRECT|IFS|PS[24]|OPTIND|OPTERR|S?RANDOM|SECONDS|LINENO|HISTCMD|PPID|EPOCH(SECONDS|REALTIME)|BASH(PID|_(VERSION|VERSINFO|SUBSHELL|COMMAND|ARGV0|EXECUTION_STRING|MONOSECONDS|XTRACEFD))?)$/;

export function isWithheld(name: string): boolean {
  return WITHHELD.test(name);
}

/** What a script changed, as far as it counts. Names that bash cannot hold pass by it untouched. */
export function scriptChanges(from: ReadonlyEnv, to: ReadonlyEnv): Changes {
  const counts = ([name, value]: [string, string | undefined]) =>
    isIdentifier(name) && !SHELL_STATE.test(name) && !isBookkeeping(name) && (value !== undefined || !isWithheld(name));
  return new Map([...changesBetween(from, to)].filter(counts));
}
