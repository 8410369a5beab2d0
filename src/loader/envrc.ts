import { noteScriptInputs, type Script, placesToml as scriptPlacesToml } from "../analysis/index.ts";
import type { ReadConfigFile } from "../evaluation/config-file.ts";
import type { Evaluation } from "../evaluation/evaluation.ts";
import { runEnvrc } from "../stdlib/index.ts";

export async function placesToml(evaluation: Evaluation, file: ReadConfigFile): Promise<boolean> {
  return file.kind === "envrc" && scriptPlacesToml(evaluation, file);
}

export async function evaluateEnvrc(
  evaluation: Evaluation,
  file: ReadConfigFile,
  applyToml: () => Promise<void>,
): Promise<void> {
  const scripts: Script[] = [];
  const host = { applyToml, onScript: (script: Script) => void scripts.push(script) };
  await evaluation.timed(file.path, () => runEnvrc(evaluation, file, host));
  if (evaluation.options.wantsReplay) await noteScriptInputs(evaluation, scripts);
}
