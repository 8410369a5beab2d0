import { type Load, type LoadOptions, load } from "../loader/load.ts";
import { EnvloomError } from "../system/errors.ts";
import type { Invocation } from "./command.ts";

/** The options with which a command loads its folder: attached to the terminal, with messages printed as they come. */
export function loadOptions({ cwd, base, settings, output }: Invocation): LoadOptions {
  return { cwd, base, settings, attached: true, onMessage: ({ level, text }) => output.log(level, text) };
}

/** The first sentence is the one that editors look for in direnv's output. */
export function blockedMessage(path: string, program: string): string {
  return `${path} is blocked. Run \`${program} allow\` to approve its content`;
}

/** Loads for a command that cannot go on with less than the whole environment. */
export async function loadCompletely(invocation: Invocation, overrides: Partial<LoadOptions> = {}): Promise<Load> {
  const result = await load({ ...loadOptions(invocation), ...overrides });
  const blocked = result.files.find((file) => file.trust === "blocked");
  if (blocked) throw new EnvloomError(blockedMessage(blocked.path, invocation.output.program));
  const problem = result.failure ?? result.evaluation.unmet[0];
  if (problem) throw problem;
  return result;
}
