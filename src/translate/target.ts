// Which file the translation goes to. Whoever could not read the .envrc must not get to read that.
import { basename, dirname, join } from "node:path";
import type { ReadonlyEnv } from "../env/env.ts";
import { EnvloomError } from "../system/errors.ts";
import { isFile, isWithin, physicalPath, statOf } from "../system/files.ts";
import { hidesEdits, isFiltered, isIgnored, isTracked, repositoryOf } from "./git.ts";

export interface Target {
  path: string;
  /** For a new file. */
  mode: number;
  /** Why the `.envrc` may hold secrets, if it may. */
  secrecy: string | undefined;
}

export function targetOf(envrc: string, env: ReadonlyEnv): Target {
  const shared = besides(envrc, "mise.toml");
  const secrecy = secrecyOf(envrc, shared, env);
  if (secrecy) return { path: besides(envrc, "mise.local.toml"), mode: 0o600, secrecy };
  return { path: shared, mode: (statOf(envrc)?.mode ?? 0o644) & 0o666, secrecy };
}

/** A project that spells the name with a dot in front gets no second file. */
function besides(envrc: string, name: string): string {
  const [plain, dotted] = [join(dirname(envrc), name), join(dirname(envrc), `.${name}`)];
  return isFile(dotted) && !isFile(plain) ? dotted : plain;
}

function secrecyOf(envrc: string, shared: string, env: ReadonlyEnv): string | undefined {
  const real = physicalPath(envrc);
  if (isIgnored(envrc, env)) return "git ignores it";
  if (real !== envrc && isIgnored(real, env)) return "git ignores the file that it links to";
  if (!isWithin(real, repositoryOf(envrc) ?? "/")) return "it links to a file outside the repository";
  if (isFiltered(real, env)) return "git stores it through a filter";
  if (hidesEdits(real, env)) return "git overlooks its edits";
  if (!othersCanRead(real) && othersCanRead(shared) && !isTracked(real, env)) return "you alone can read it";
  return undefined;
}

function othersCanRead(path: string): boolean {
  return ((statOf(path)?.mode ?? 0) & 0o044) !== 0;
}

export function refuseToPublish(envrc: string, { path, secrecy }: Target, env: ReadonlyEnv): void {
  const real = physicalPath(path);
  if (!secrecy || !isTracked(real, env)) return;
  throw new EnvloomError(`${envrc} may hold secrets, as ${secrecy}, but git tracks ${basename(real)}`, {
    remedy: `Run \`git rm --cached ${basename(real)}\` and add it to .gitignore`,
  });
}

/** Who gains or loses sight of the values when the target is written. */
export function targetWarnings(envrc: string, { path, secrecy }: Target, env: ReadonlyEnv): string[] {
  const name = basename(path);
  const warnings = secrecy ? [`${envrc} may hold secrets, as ${secrecy}, so it goes to ${name}`] : [];
  if ((secrecy || isIgnored(path, env)) && isTracked(envrc, env)) {
    warnings.push(`git tracks ${envrc} but not ${name}, so other clones will lose what moves there`);
  }
  if (physicalPath(path) !== path) warnings.push(`${path} is a link, so ${physicalPath(path)} is what changes`);
  return warnings;
}

/** For files that hold what a secret `.envrc` held. */
export function exposureWarnings(paths: readonly string[], env: ReadonlyEnv): string[] {
  return paths
    .filter((path) => !isIgnored(path, env))
    .map((path) => `${path} may hold secrets and is not ignored by git. Add ${basename(path)} to .gitignore`);
}
