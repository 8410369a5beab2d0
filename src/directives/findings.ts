import type { Evaluation } from "../evaluation/evaluation.ts";
import type { Origin } from "../system/errors.ts";

export interface VenvFinding {
  path: string;
  origin: Origin;
  /** Set for a venv that is missing or broken; `fix` is a command. */
  problem?: { reason: string; fix: string };
}

export interface EnvFileFinding {
  path: string;
  /** The names of the variables in it; `evaluation.secrets.has` says which are secret. */
  names: string[];
  encrypted: boolean;
}

/** What a load learned beyond the environment, for `doctor`. */
export interface Findings {
  venvs: VenvFinding[];
  envFiles: EnvFileFinding[];
}

const byEvaluation = new WeakMap<Evaluation, Findings>();

export function findingsOf(evaluation: Evaluation): Findings {
  const findings = byEvaluation.get(evaluation) ?? { venvs: [], envFiles: [] };
  byEvaluation.set(evaluation, findings);
  return findings;
}
