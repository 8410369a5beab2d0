import { join } from "node:path";
import type { Evaluation } from "../../evaluation/evaluation.ts";
import { ancestorsOf, statOf } from "../../system/files.ts";

/** What direnv must watch to reload whenever envloom's own hook would. It knows nothing of searches upwards. */
export function pathsToWatch({ cwd, files }: Evaluation): string[] {
  const watches = [...files.watches.values(), ...[...files.trees.values()].flat()];
  const read = watches.filter((watch) => watch.reloads).map((watch) => watch.path);
  const searched = ancestorsOf(cwd).flatMap((folder) => [...files.searchedNames].map((name) => firstGap(folder, name)));
  return [...new Set([...read, ...searched])];
}

/** One missing folder stands for all the names below it. */
function firstGap(folder: string, name: string): string {
  let path = folder;
  for (const part of name.split("/")) {
    path = join(path, part);
    if (!statOf(path)?.isDirectory()) break;
  }
  return path;
}
