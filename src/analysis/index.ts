import type { ReadConfigFile } from "../evaluation/config-file.ts";
import type { Evaluation } from "../evaluation/evaluation.ts";
import { decodeText } from "../formats/text.ts";

export interface Script {
  path: string;
  text: string;
  role: "library" | "envrc" | "sourced";
}

/** Whether the `.envrc`, or a file that it visibly sources, says `use mise` or `use envloom`. Runs nothing. */
export async function placesToml(_evaluation: Evaluation, file: ReadConfigFile): Promise<boolean> {
  return /^\s*use[ _](mise|envloom)\b/m.test(decodeText(file.bytes, file.path));
}

/** Notes on the evaluation which variables and files these scripts depend on, or what keeps them from a replay. */
export async function noteScriptInputs(evaluation: Evaluation, scripts: Script[]): Promise<void> {
  for (const { path } of scripts) evaluation.preventReplay("it is a bash script", { file: path });
}
