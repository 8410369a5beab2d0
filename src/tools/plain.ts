import { basename } from "node:path";
import type { ReadConfigFile } from "../evaluation/config-file.ts";
import { decodeText } from "../formats/text.ts";
import type { TomlTable } from "../formats/toml.ts";
import { EnvloomError } from "../system/errors.ts";
import { physicalPath } from "../system/files.ts";
import { isIdiomatic, parseIdiomatic } from "./idiomatic.ts";
import { parseToolsTable, parseToolVersions, type ToolRequest } from "./requests.ts";

const PLAIN_NAME = /^\w[\w.:@/+-]*$/;
const PLAIN_VERSION = /^[\w^~<>=*][\w.:@/+^~<>=*| -]*$/;

/** Whether a version file, or the `[tools]` of a TOML file, can do no more than choose among installed versions. */
export function namesOnlyVersions(file: ReadConfigFile, document?: TomlTable): boolean {
  try {
    if (document) return parseToolsTable(file, document).every(isPlain);
    const name = basename(file.path);
    // A link to a file such as ~/.netrc would have that file's words shown as missing tools.
    const target = basename(physicalPath(file.path));
    if (target !== name && !(isIdiomatic(name) && isIdiomatic(target))) return false;
    const text = decodeText(file.bytes, file.path);
    if (isIdiomatic(name)) return parseIdiomatic(name, text, file.path, () => true).every(isPlain);
    return !hasTemplate(text) && parseToolVersions(text, file.path).every(isPlain);
  } catch (error) {
    if (error instanceof EnvloomError) return false;
    throw error;
  }
}

export function hasTemplate(text: string): boolean {
  return /\{[{%#]/.test(text);
}

function isPlain({ name, versions }: ToolRequest): boolean {
  const fits = (text: string, pattern: RegExp) => pattern.test(text) && !/\.\.|path:/.test(text);
  return (
    fits(name, PLAIN_NAME) &&
    versions.every(({ text, options }) => fits(text, PLAIN_VERSION) && Object.keys(options).length === 0)
  );
}
