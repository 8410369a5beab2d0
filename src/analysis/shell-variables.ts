import { isBookkeeping } from "../env/env.ts";

const VOLATILE =
  /^(S?RANDOM|SECONDS|EPOCH(SECONDS|REALTIME)|BASH(PID|OPTS|_(?!SOURCE$|VERSION$|REMATCH$).*)|PPID|OLDPWD|SHLVL|HOSTNAME|HISTCMD|COLUMNS|LINES|SHELLOPTS|DIRSTACK|_)$/;
const FIXED =
  /^(BASH.*|E?UID|GROUPS|(OS|HOST|MACH)TYPE|LINENO|FUNCNAME|PIPESTATUS|IFS|OPT(IND|ERR)|PS[0-4]|PWD|direnv)$/;
const STEERING = /^(PWD|IFS|CDPATH|GLOBIGNORE|POSIXLY_CORRECT|FUNCNEST|BASH.*)$/;

/** Its value can differ between two runs in the same environment. */
export function isVolatile(name: string): boolean {
  return VOLATILE.test(name) || isBookkeeping(name);
}

/** Bash gives it a value that is not in the environment. `$1`, `$?` and their like count. */
export function isSetByBash(name: string): boolean {
  return isVolatile(name) || FIXED.test(name) || !/^[A-Za-z_]/.test(name);
}

/** A script finds it set, by bash or by envloom, even if the parent shell does not export it. */
export function isSetForScripts(name: string): boolean {
  return /^(PATH|SHELL|TERM|DIRENV_(IN_ENVRC|LOG_FORMAT))$/.test(name);
}

/** Assigning to it changes what the lines after it mean. */
export function steersBash(name: string): boolean {
  return STEERING.test(name);
}
