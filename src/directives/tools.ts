import type { ReadConfigFile } from "../evaluation/config-file.ts";
import type { TomlTable } from "../formats/toml.ts";
import type { ToolSource } from "../tools/index.ts";
import type { MiseDocument } from "./document.ts";
import type { Scope } from "./scope.ts";

const VERSION_VARIABLE = /^(MISE|ASDF)_\w+_VERSION$/;

/** Puts the tools that the files or a variable name on `PATH`. */
export async function addTools(scope: Scope, files: ReadConfigFile[], documents: MiseDocument[]): Promise<void> {
  const { evaluation, outerEnv } = scope;
  const tables = new Map(documents.map(({ file, root }) => [file, root.value as TomlTable]));
  const namesTools =
    files.some((file) => file.kind === "versions" || tables.get(file)?.tools !== undefined) ||
    [...outerEnv.keys()].some((name) => VERSION_VARIABLE.test(name));
  scope.toolset = { choices: [], templateData: {} };
  if (!namesTools) return;

  const { applyTools, resolveTools } = await import("../tools/index.ts");
  const sources = files.map(
    (file): ToolSource => ({
      file,
      document: tables.get(file),
      render: (text, origin) => scope.render(text, { origin, key: "tools", configRoot: file.root }),
    }),
  );
  scope.toolset = await evaluation.timed("tools", () =>
    resolveTools(evaluation, sources, scope.settings.fromFiles, outerEnv),
  );
  applyTools(evaluation, scope.toolset, scope.assigned);
}
