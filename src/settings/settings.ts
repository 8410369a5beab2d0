import { join } from "node:path";
import { statOf } from "../system/files.ts";
import { type Variables, xdgFolder } from "../system/folders.ts";
import { applyVariables } from "./variables.ts";

/** The user's settings. They come from the user's own files and shell, never from a project. */
export interface Settings {
  /** The files that were read, or would have been. */
  sources: string[];
  /** What is wrong with one of them. Nothing may be loaded then. */
  failure?: unknown;
  direnvConfigFolder: string;
  /** Where approvals live, shared with direnv. */
  direnvDataFolder: string;
  dataFolder: string;
  cacheFolder: string;
  bashPath: string | undefined;
  disableStdin: boolean;
  loadDotenv: boolean;
  strictEnv: boolean;
  /** Zero or less turns the slow-load warning off. */
  warnTimeoutMs: number;
  hideEnvDiff: boolean;
  /** With `%s` for the message; empty silences status lines; `undefined` is the program's name as a prefix. */
  logFormat: string | undefined;
  /** Only status lines that match are shown. */
  logFilter: RegExp | undefined;
  whitelistPrefixes: string[];
  whitelistExact: string[];
  /** Off, the shell asks Node at every prompt and replays nothing. */
  shortcuts: boolean;
  /** One folder for the venvs of all projects. */
  venvFolder: string | undefined;
  shareWorktreeApprovals: boolean;
}

export async function loadSettings(variables: Variables): Promise<Settings> {
  const direnvConfigFolder = variables.get("DIRENV_CONFIG") || join(xdgFolder("CONFIG", variables), "direnv");
  const direnvFiles = [join(direnvConfigFolder, "direnv.toml"), join(direnvConfigFolder, "config.toml")];
  const ownFile = join(xdgFolder("CONFIG", variables), "envloom", "config.toml");
  const settings: Settings = {
    sources: [...direnvFiles, ownFile],
    direnvConfigFolder,
    direnvDataFolder: join(xdgFolder("DATA", variables), "direnv"),
    dataFolder: join(xdgFolder("DATA", variables), "envloom"),
    cacheFolder: join(xdgFolder("CACHE", variables), "envloom"),
    bashPath: undefined,
    disableStdin: false,
    loadDotenv: false,
    strictEnv: false,
    warnTimeoutMs: 5000,
    hideEnvDiff: false,
    logFormat: undefined,
    logFilter: undefined,
    whitelistPrefixes: [],
    whitelistExact: [],
    shortcuts: true,
    venvFolder: undefined,
    shareWorktreeApprovals: false,
  };
  const direnvFile = direnvFiles.find((path) => statOf(path));
  if (direnvFile || statOf(ownFile)) {
    const { applyDirenvToml, applyOwnToml } = await import("./files.ts");
    try {
      if (direnvFile) applyDirenvToml(settings, direnvFile, variables);
      applyOwnToml(settings, ownFile, variables);
    } catch (error) {
      settings.failure = error;
    }
  }
  applyVariables(settings, variables);
  return settings;
}
