import type { ReadConfigFile } from "../evaluation/config-file.ts";
import type { Evaluation } from "../evaluation/evaluation.ts";
import { EnvloomError, type Origin } from "../system/errors.ts";

/** What a running `.envrc` needs from the loader. */
export interface EnvrcHost {
  /** `use mise`: applies the TOML to the evaluation, which must first be brought up to date. Later calls do nothing. */
  applyToml(): Promise<void>;
  /** Called with each script before bash runs it: the user's library, the `.envrc`, and each file that it sources. */
  onScript(script: { path: string; text: string; role: "library" | "envrc" | "sourced" }): void;
}

/** Runs an `.envrc` in bash with the stdlib, and applies what it exports to the evaluation. */
export async function runEnvrc(_evaluation: Evaluation, file: ReadConfigFile, _host: EnvrcHost): Promise<void> {
  throw new EnvloomError("an .envrc cannot be loaded yet", { origin: { file: file.path } });
}

/** mise's `_.source`: runs a script in plain bash in `cwd`, and applies what it exports. */
export async function sourceScript(
  _evaluation: Evaluation,
  _path: string,
  _cwd: string,
  origin: Origin,
): Promise<void> {
  throw new EnvloomError("_.source cannot be loaded yet", { origin });
}
