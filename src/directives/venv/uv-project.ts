import { resolve } from "node:path";
import type { Scope } from "../scope.ts";
import { activateVenv, placeVenv } from "./activate.ts";

/** The setting `python.uv_venv_auto`: activates the venv of the nearest uv project. */
export async function applyUvProject(scope: Scope): Promise<void> {
  const { evaluation, settings } = scope;
  const name = "python.uv_venv_auto";
  const mode = settings.flag(name) ? "true" : settings.text(name);
  if (mode !== "true" && mode !== "source" && mode !== "create|source") return;
  const root = evaluation.files.searchUp(["uv.lock"])[0]?.folder;
  if (!root) return;

  const origin = settings.originOf(name);
  const named = resolve(root, evaluation.get("UV_PROJECT_ENVIRONMENT") || ".venv");
  const path = placeVenv(scope, named, root);
  // Or `uv sync` would make a second one in the project.
  if (path !== named) scope.set("UV_PROJECT_ENVIRONMENT", path, origin);
  const python = scope.toolset?.choices.find((choice) => choice.name === "python" && choice.state === "installed");
  if (mode === "true" && python) scope.set("UV_PYTHON", python.version, origin);
  if (await activateVenv(scope, { path, root, origin, create: mode !== "source", needsUv: true })) {
    evaluation.prepend("PATH", [`${path}/bin`], origin);
  }
}
