// Follows `source_env`, `source_up` and `source` from file to file without running anything.
import { dirname, join, resolve } from "node:path";
import { decodeText } from "../formats/text.ts";
import { ancestorsOf, isDirectory, isFile, readBytes } from "../system/files.ts";
import type { Variables } from "../system/folders.ts";
import type { Call, Facts } from "./facts.ts";
import { codeOf, reachableCode, unwrap } from "./reach.ts";
import { possibleValues, type Surroundings } from "./values.ts";
import { literalOf } from "./words.ts";

/** How scripts are found: on disk, or through a load, which notes what it looks at. */
export interface ScriptFinder {
  variables: Variables;
  isFile(path: string): boolean;
  read(path: string): Buffer | undefined;
}

export interface VisibleScript {
  path: string;
  /** What its top level, and those of its functions that it uses, call. Empty for a missing file. */
  calls: Call[];
}

/** The files that an `.envrc` visibly sources, and that those source in turn. Missing ones are listed too. */
export function sourcedFiles(path: string, text: string, variables: Variables): string[] {
  const [, ...sourced] = visibleScripts(path, text, { variables, isFile, read: readBytes });
  return sourced.map((script) => script.path);
}

/** The script itself comes first. */
export function visibleScripts(path: string, text: string, finder: ScriptFinder): VisibleScript[] {
  const found = new Map<string, VisibleScript>();
  const visit = (file: string, content: string, folder: string): void => {
    const all = reachableCode([codeOf(file, content)]).map((code) => code.facts);
    const calls = all.flatMap((facts) => facts.calls.flatMap(unwrap));
    found.set(file, { path: file, calls });
    const surroundings = surroundingsOf(all, folder, finder.variables);
    for (const call of calls) {
      for (const target of sourceTargets(call, surroundings, finder)) {
        if (found.has(target)) continue;
        // Only a regular file: a pipe would be drained before the script gets to it.
        const bytes = finder.isFile(target) ? finder.read(target) : undefined;
        visit(target, bytes ? decodeText(bytes, target) : "", isPlainSource(call) ? folder : dirname(target));
      }
    }
  };
  visit(path, text, dirname(path));
  return [...found.values()];
}

/** The best guess, before a script runs, at what its variables will hold. */
export function surroundingsOf(all: readonly Facts[], folder: string, variables: Variables): Surroundings {
  const writes = all.flatMap((facts) => facts.writes);
  const assigned = new Set(writes.map((write) => write.name));
  const outside = (name: string) => {
    const value = variables.get(name);
    return value === undefined && assigned.has(name) ? [] : [value ?? ""];
  };
  return { folders: [folder], writes, outside };
}

export function isPlainSource({ name }: Pick<Call, "name">): boolean {
  return name === "source" || name === ".";
}

/** `use mise` or `use envloom`. */
export function isTomlCall({ name, args }: Pick<Call, "name" | "args">): boolean {
  return /^use_(mise|envloom)$/.test(name === "use" ? `use_${literalOf(args[0] ?? [])}` : name);
}

/** The files that one call may source. For `source_up`, every place that it looks at, up to the first file. */
export function sourceTargets(call: Call, surroundings: Surroundings, finder: Pick<ScriptFinder, "isFile">): string[] {
  const searches = /^source_up(_if_exists)?$/.test(call.name);
  if (!searches && !isPlainSource(call) && !/^source_env(_if_exists)?$/.test(call.name)) return [];
  const [word] = call.args;
  const names = word ? (possibleValues(word, surroundings) ?? []) : searches ? [".envrc"] : [];
  return surroundings.folders.flatMap((folder) =>
    names.flatMap((name) => {
      if (!searches) {
        const path = resolve(folder, name);
        return [isDirectory(path) ? join(path, ".envrc") : path];
      }
      const places = ancestorsOf(folder).map((above) => join(above, name || ".envrc"));
      const hit = places.findIndex((place, index) => index > 0 && finder.isFile(place));
      return places.slice(1, hit < 0 ? undefined : hit + 1);
    }),
  );
}
