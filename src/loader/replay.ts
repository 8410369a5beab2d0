import type { Evaluation } from "../evaluation/evaluation.ts";
import type { Load } from "./load.ts";

/** What keeps a load from being replayed. `envloom_cache` waives those of bash scripts, but not those of the TOML. */
export function replayObstacles({ evaluation, files }: Load): Evaluation["replayObstacles"] {
  if (evaluation.cacheSeconds === undefined) return evaluation.replayObstacles;
  const tomlFiles = files.filter((file) => file.kind === "toml").map((file) => file.path);
  return evaluation.replayObstacles.filter(({ origin }) => tomlFiles.includes(origin.file));
}
