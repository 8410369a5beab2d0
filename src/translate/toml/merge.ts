// Adds sections to a mise.toml as text, so that what is there stays exactly as it was written.
import { parseToml, type TomlTable } from "../../formats/toml.ts";
import { EnvloomError } from "../../system/errors.ts";
import type { Sections } from "./sections.ts";

const HEADER = /^\s*\[\[?\s*["']?([\w-]+)["']?\s*(\.[^\]]*)?\]/;
/** A `_.path` with a string or the start of a list. */
const PATH_KEY = /^(\s*_\.path\s*=\s*)(?:(\[)|("(?:[^"\\]|\\.)+"|'[^']+'))/;

interface Header {
  at: number;
  name: string;
  isSubtable: boolean;
}

export function mergeToml(existing: string, sections: Sections, file: string): string {
  const lines = existing === "" ? [] : existing.replace(/\n$/, "").split("\n");
  if (lines.length === 0) lines.push(...sections.heading);
  else if (sections.heading.length > 0) sections.env[0]?.lines.unshift(...sections.heading, "");
  if (sections.pathEntries.length > 0) prependPaths(lines, sections.pathEntries);
  for (const name of ["settings", "tools", "vars"] as const)
    if (sections[name].length > 0) addToTable(lines, name, sections[name]);
  addEnv(lines, sections.env, parseToml(existing, file).env);
  const merged = lines.length > 0 ? `${lines.join("\n")}\n` : "";
  if (isValid(merged)) return merged;
  throw new EnvloomError("the translation cannot be merged into this file", {
    origin: { file },
    remedy: "Write its [env], [vars], [tools] and [settings] as sections with headers",
  });
}

/** Whether `mergeToml` can add to the front of the file's first `_.path`. */
export function canJoinPath(existing: string): boolean {
  return pathLine(existing.split("\n")) >= 0;
}

function pathLine(lines: string[]): number {
  const headers = headersOf(lines);
  return lines.findIndex((line, at) => {
    const header = headers.findLast((other) => other.at < at);
    return PATH_KEY.test(line) && header?.name === "env" && !header.isSubtable && startsStatement(lines, at);
  });
}

function prependPaths(lines: string[], entries: string[]): void {
  const at = pathLine(lines);
  const line = lines[at] as string;
  const [whole, key, bracket, single] = PATH_KEY.exec(line) as RegExpExecArray;
  const rest = line.slice(whole.length);
  if (!bracket) lines[at] = `${key}[${[...entries, single].join(", ")}]${rest}`;
  else if (!/^\s*(#|$)/.test(rest)) lines[at] = `${key}[${entries.join(", ")}${/^\s*\]/.test(rest) ? "" : ", "}${rest}`;
  else lines.splice(at + 1, 0, ...entries.map((entry) => `${/^\s+/.exec(lines[at + 1] ?? "")?.[0] ?? "  "}${entry},`));
}

function addToTable(lines: string[], name: string, added: string[]): void {
  const headers = headersOf(lines);
  const header = headers.findLast((other) => other.name === name && !other.isSubtable);
  if (header) lines.splice(endOfSection(lines, headers, header), 0, ...added);
  else lines.push(...(lines.at(-1) ? [""] : []), `[${name}]`, ...added);
}

function addEnv(lines: string[], tables: Sections["env"], existing: unknown): void {
  const [first, ...rest] = tables;
  if (!first) return;
  const headers = headersOf(lines);
  const own = headers.filter(({ name }) => name === "env");
  const taken = Object.keys((existing ?? {}) as TomlTable);
  const fitsIn = !Array.isArray(existing) && !own.some(({ isSubtable }) => isSubtable) && rest.length === 0;
  if (fitsIn && !first.keys.some((key) => taken.includes(key.split(".")[0] as string))) {
    addToTable(lines, "env", first.lines);
    return;
  }
  const [start, last] = [own[0], own.at(-1)];
  const added = tables.flatMap((table) => ["", "[[env]]", ...table.lines]);
  const end = last ? endOfSection(lines, headers, last) : lines.length;
  lines.splice(end, 0, ...added.slice(lines[end - 1] ? 0 : 1));
  if (start?.isSubtable) lines.splice(start.at, 0, "[[env]]");
  else if (start && !Array.isArray(existing))
    lines[start.at] = (lines[start.at] as string).replace(/\[[^\]]*\]/, "[[env]]");
}

/** After its last value. Comments that lead up to the next header belong to that. */
function endOfSection(lines: string[], headers: Header[], header: Header): number {
  const next = headers.find(({ at }) => at > header.at)?.at;
  let end = next ?? lines.length;
  while (next !== undefined && /^\s*#/.test(lines[end - 1] ?? "") && startsStatement(lines, end - 1)) end--;
  while (lines[end - 1]?.trim() === "") end--;
  return end;
}

function headersOf(lines: string[]): Header[] {
  return lines.flatMap((line, at) => {
    const [, name, subtable] = HEADER.exec(line) ?? [];
    return name && startsStatement(lines, at) ? [{ at, name, isSubtable: subtable !== undefined }] : [];
  });
}

/** A line that looks like a header may be part of a long string or list. Then the text before it is incomplete. */
function startsStatement(lines: string[], at: number): boolean {
  return isValid(lines.slice(0, at).join("\n"));
}

function isValid(text: string): boolean {
  try {
    parseToml(text, "");
    return true;
  } catch {
    return false;
  }
}
