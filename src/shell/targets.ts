import { EnvloomError } from "../system/errors.ts";
import type { Target } from "./target.ts";

const OTHER_TARGETS = {
  json: () => import("./json.ts"),
  vim: () => import("./vim.ts"),
  gha: () => import("./gha.ts"),
  systemd: () => import("./systemd.ts"),
  gzenv: () => import("./gzenv.ts"),
};

const TARGETS: Record<string, () => Promise<{ target: Target }>> = {
  bash: () => import("./bash.ts"),
  zsh: () => import("./zsh.ts"),
  fish: () => import("./fish.ts"),
  tcsh: () => import("./tcsh.ts"),
  elvish: () => import("./elvish.ts"),
  nushell: () => import("./nushell.ts"),
  nu: () => import("./nushell.ts"),
  xonsh: () => import("./xonsh.ts"),
  pwsh: () => import("./pwsh.ts"),
  murex: () => import("./murex.ts"),
  ...OTHER_TARGETS,
};

export const TARGET_NAMES = Object.keys(TARGETS);

/** Takes a name, or a shell as `$0` or `$SHELL` gives it (`-zsh`, `/bin/zsh`). */
export async function findTarget(given: string): Promise<Target> {
  const name = given.replace(/^-|^.*\//, "");
  const loadTarget = Object.hasOwn(TARGETS, name) ? TARGETS[name] : undefined;
  if (loadTarget) return (await loadTarget()).target;
  const shells = TARGET_NAMES.filter((known) => !Object.hasOwn(OTHER_TARGETS, known));
  const remedy = `The shells are ${shells.join(", ")}; export also takes ${Object.keys(OTHER_TARGETS).join(", ")}`;
  throw new EnvloomError(`unknown target shell '${given}'`, { remedy });
}
