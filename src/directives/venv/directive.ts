import type { TomlNode } from "../document.ts";
import type { VenvEntry } from "../entries.ts";
import type { Scope } from "../scope.ts";
import { activateVenv, placeVenv, wantsVenvs } from "./activate.ts";

/** The entries whose path was worked out ahead of their turn, with the `VIRTUAL_ENV` that it replaced. */
const announced = new WeakMap<VenvEntry, { path: string; replaced: string | undefined }>();

/** A venv is activated after the tools, which may supply its Python. This lets a value read `VIRTUAL_ENV` sooner. */
export async function announceVenv(scope: Scope, entry: VenvEntry): Promise<void> {
  if (!wantsVenvs(scope) || announced.has(entry)) return;
  const path = await pathOf(scope, entry);
  announced.set(entry, { path, replaced: scope.get("VIRTUAL_ENV") });
  scope.set("VIRTUAL_ENV", path, entry.node.origin);
}

/** `_.python.venv`. */
export async function applyVenv(scope: Scope, entry: VenvEntry): Promise<void> {
  if (!wantsVenvs(scope)) return;
  const { origin, document } = entry.node;
  const early = announced.get(entry);
  const path = early?.path ?? (await pathOf(scope, entry));
  if (await activateVenv(scope, { ...entry, path, root: document.file.root, origin }))
    scope.path.add([`${path}/bin`], origin);
  else if (early && scope.get("VIRTUAL_ENV") === path) scope.set("VIRTUAL_ENV", early.replaced, origin);
}

/** The option `virtualenv` of Python in `[tools]`. It takes effect with that Python, and creates nothing. */
export async function applyVenvOption(scope: Scope, node: TomlNode): Promise<void> {
  if (!scope.toolset?.choices.some(({ name, state }) => name === "python" && state === "installed")) return;
  const { origin, document } = node;
  const path = await pathOf(scope, { node, text: node.text() });
  if (await activateVenv(scope, { path, root: document.file.root, origin, create: false })) {
    scope.evaluation.prepend("PATH", [`${path}/bin`], origin);
  }
}

async function pathOf(scope: Scope, { node, text }: Pick<VenvEntry, "node" | "text">): Promise<string> {
  return placeVenv(scope, await scope.resolvePath(node, text), node.document.file.root);
}
