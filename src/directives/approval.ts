import type { ReadConfigFile } from "../evaluation/config-file.ts";
import { namesOnlyVersions } from "../tools/index.ts";
import { isTable, parseIfValid } from "./document.ts";

const HARMLESS_KEYS = ["tools", "min_version"];

export function onlyNamesVersions(file: ReadConfigFile): boolean {
  if (file.kind === "versions") return namesOnlyVersions(file);
  const table = parseIfValid(file)?.root.value;
  return (
    isTable(table) && Object.keys(table).every((key) => HARMLESS_KEYS.includes(key)) && namesOnlyVersions(file, table)
  );
}
