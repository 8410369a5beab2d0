import type { ConfigFile, ReadConfigFile } from "../evaluation/config-file.ts";
import type { Evaluation } from "../evaluation/evaluation.ts";
import { EnvloomError } from "../system/errors.ts";

/** Every mise file that applies to the evaluation's folder, lowest precedence first. Runs and renders nothing. */
export async function findMiseFiles(evaluation: Evaluation): Promise<ConfigFile[]> {
  const hits = evaluation.files.searchUp(["mise.toml"]).reverse();
  return hits.map(({ path, folder }) => ({ path, kind: "toml", root: folder, scope: "project" }));
}

/** False for a file that only names tool versions. */
export async function needsApproval(file: ReadConfigFile): Promise<boolean> {
  return file.kind === "toml";
}

/** Applies the approved files, given lowest precedence first. */
export async function applyMiseFiles(_evaluation: Evaluation, files: ReadConfigFile[]): Promise<void> {
  if (files[0]) throw new EnvloomError("[env] cannot be loaded yet", { origin: { file: files[0].path } });
}
