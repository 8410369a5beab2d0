import { expandHome, type Variables } from "../system/folders.ts";
import { parseDuration } from "./duration.ts";
import type { Settings } from "./settings.ts";

/** Variables of the user's shell override the settings files. */
export function applyVariables(settings: Settings, variables: Variables): void {
  settings.bashPath = variables.get("DIRENV_BASH") || settings.bashPath;
  settings.logFormat = variables.get("DIRENV_LOG_FORMAT") ?? settings.logFormat;
  settings.warnTimeoutMs = parseDuration(variables.get("DIRENV_WARN_TIMEOUT") ?? "") ?? settings.warnTimeoutMs;
  const shortcuts = variables.get("ENVLOOM_SHORTCUTS");
  if (shortcuts) settings.shortcuts = !/^(0|off|no|false)$/i.test(shortcuts);
  const venvFolder = variables.get("ENVLOOM_VENV_FOLDER");
  if (venvFolder) settings.venvFolder = expandHome(venvFolder, variables);
}
