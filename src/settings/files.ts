import { basename, join } from "node:path";
import { decodeText } from "../formats/text.ts";
import { parseToml, type TomlTable } from "../formats/toml.ts";
import { EnvloomError } from "../system/errors.ts";
import { isFile, readBytes } from "../system/files.ts";
import { expandHome, type Variables } from "../system/folders.ts";
import { parseDuration } from "./duration.ts";
import type { Settings } from "./settings.ts";

/** One table of a settings file, read with the type of each value checked. */
class Table {
  constructor(
    private readonly path: string,
    private readonly text: string,
    private readonly values: TomlTable,
  ) {}

  static read(path: string): Table {
    const text = decodeText(readBytes(path) ?? Buffer.alloc(0), path);
    return new Table(path, text, parseToml(text, path));
  }

  /** The table `name`, over the keys of this one: direnv also takes its `[global]` keys at the top. */
  section(name: string): Table {
    const inner = this.typed<TomlTable>(name, "a table", (value) => typeof value === "object" && !Array.isArray(value));
    return new Table(this.path, this.text, { ...this.values, ...inner });
  }

  flag(key: string): boolean | undefined {
    return this.typed(key, "true or false", (value) => typeof value === "boolean");
  }

  string(key: string): string | undefined {
    return this.typed(key, "a string", (value) => typeof value === "string");
  }

  strings(key: string): string[] {
    const isList = (value: unknown) => Array.isArray(value) && value.every((item) => typeof item === "string");
    return this.typed(key, "an array of strings", isList) ?? [];
  }

  parsed<Value>(key: string, expected: string, parse: (text: string) => Value | undefined): Value | undefined {
    const text = this.typed<string>(key, expected, (value) => typeof value === "string" && parse(value) !== undefined);
    return text === undefined ? undefined : parse(text);
  }

  private typed<Value>(key: string, expected: string, fits: (value: unknown) => boolean): Value | undefined {
    const value = this.values[key];
    if (value === undefined || fits(value)) return value as Value | undefined;
    const line = this.text.split("\n").findIndex((text) => text.trimStart().startsWith(key)) + 1 || undefined;
    throw new EnvloomError(`${key} has the wrong form`, {
      origin: { file: this.path, line },
      remedy: `Make it ${expected}`,
    });
  }
}

export function applyDirenvToml(settings: Settings, path: string, variables: Variables): void {
  const file = Table.read(path);
  const global = file.section("global");
  settings.bashPath = global.string("bash_path") || undefined;
  settings.disableStdin = global.flag("disable_stdin") ?? false;
  settings.loadDotenv = global.flag("load_dotenv") ?? false;
  settings.strictEnv = global.flag("strict_env") ?? false;
  settings.hideEnvDiff = global.flag("hide_env_diff") ?? false;
  settings.warnTimeoutMs =
    global.parsed("warn_timeout", 'a duration such as "5s"', parseDuration) ?? settings.warnTimeoutMs;
  const logFormat = global.string("log_format");
  settings.logFormat = logFormat === "-" ? "" : logFormat;
  settings.logFilter = global.parsed("log_filter", "a regular expression", parsePattern);

  const whitelist = file.section("whitelist");
  const paths = (key: string) =>
    whitelist
      .strings(key)
      .map((entry) => expandHome(entry, variables))
      .filter((entry) => entry.startsWith("/"));
  settings.whitelistPrefixes = paths("prefix");
  settings.whitelistExact = paths("exact").map((entry) =>
    isFile(entry) || [".envrc", ".env"].includes(basename(entry)) ? entry : join(entry, ".envrc"),
  );
}

export function applyOwnToml(settings: Settings, path: string, variables: Variables): void {
  const file = Table.read(path);
  settings.shortcuts = file.flag("shortcuts") ?? true;
  settings.shareWorktreeApprovals = file.flag("share_worktree_approvals") ?? false;
  const venvFolder = file
    .string("venv_folder")
    ?.replace(/^\$\{?(\w+)\}?/, (written, name: string) => variables.get(name) || written);
  // A variable that this shell lacks leaves the venvs in their projects.
  if (venvFolder && !venvFolder.startsWith("$")) settings.venvFolder = expandHome(venvFolder, variables);
}

function parsePattern(text: string): RegExp | undefined {
  try {
    return text.startsWith("(?i)") ? new RegExp(text.slice(4), "i") : new RegExp(text);
  } catch {
    return undefined;
  }
}
