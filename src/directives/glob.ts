// Globs as mise reads them: `*`, `?`, `[...]` and `**`, which match hidden files too. Not a library's, because each
// folder that is listed must be watched.
import type { FileInputs } from "../evaluation/inputs.ts";
import { statOf } from "../system/files.ts";

export function isGlob(path: string): boolean {
  return /[*?[]/.test(path);
}

/** The paths that match `pattern` below `folder`, in name order. The last parts may name a file that is not there. */
export function expandGlob(files: FileInputs, folder: string, pattern: string): string[] {
  const found = pattern
    .split("/")
    .filter((part) => part !== "" && part !== ".")
    .reduce((paths, part) => paths.flatMap((path) => matchesIn(files, path, part)), [folder]);
  return [...new Set(found)];
}

/** A test for whole paths. */
export function globMatcher(pattern: string): RegExp {
  const source = pattern.replace(/\*\*\/|\*+|\[!?.[^\]]*\]|[^\w/]/gsu, (token) => {
    if (token === "**/") return "(?:.*/)?";
    if (token[0] === "*") return token === "*" ? "[^/]*" : ".*";
    if (token === "?") return "[^/]";
    if (token.length < 3) return token.replace(/[\\^$.+()[\]{}|]/, "\\$&");
    const members = token.slice(1, -1).replace(/[\\^[\]]/g, "\\$&");
    // A range that runs backwards matches nothing.
    return `[${members.replace(/(.)-(.)/gsu, (range, from, to) => (from <= to ? range : "")).replace(/^!/, "^")}]`;
  });
  try {
    return new RegExp(`^${source}$`, "su");
  } catch {
    return /(?!)/;
  }
}

function matchesIn(files: FileInputs, folder: string, part: string): string[] {
  if (part === "**") return foldersBelow(files, folder, new Set());
  if (!isGlob(part)) return [inside(folder, part)];
  const matcher = globMatcher(part);
  return files.list(folder).flatMap((name) => (matcher.test(name) ? [inside(folder, name)] : []));
}

function foldersBelow(files: FileInputs, folder: string, seen: Set<string>): string[] {
  const stats = statOf(folder);
  if (!stats) files.probe(folder);
  // Symlinks may form a loop.
  if (!stats?.isDirectory() || seen.has(`${stats.dev}:${stats.ino}`)) return [];
  seen.add(`${stats.dev}:${stats.ino}`);
  const below = files.list(folder).map((name) => inside(folder, name));
  return [folder, ...below.flatMap((path) => foldersBelow(files, path, seen))];
}

function inside(folder: string, name: string): string {
  return folder === "/" ? `/${name}` : `${folder}/${name}`;
}
