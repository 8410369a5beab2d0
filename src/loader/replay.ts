import type { Evaluation } from "../evaluation/evaluation.ts";
import type { Load } from "./load.ts";

/** What keeps a load from being replayed. `envloom_cache` waives those of bash scripts, but not those of the TOML. */
export function replayObstacles({ evaluation, files }: Load): Evaluation["replayObstacles"] {
  if (evaluation.cacheSeconds === undefined) {
    const streams = evaluation.files.streams.map((file) => ({ reason: "it is a named pipe", origin: { file } }));
    return [...evaluation.replayObstacles, ...streams];
  }
  const tomlFiles = files.filter((file) => file.kind === "toml").map((file) => file.path);
  return evaluation.replayObstacles.filter(({ origin }) => tomlFiles.includes(origin.file));
}
