import { join } from "node:path";
import type { ConfigFile } from "../evaluation/config-file.ts";
import type { Settings } from "../settings/settings.ts";
import { sha256Hex } from "../system/hash.ts";

/** A file that every load of the project watches, so that writing it makes each shell evaluate afresh. */
export function reloadMarker(settings: Settings, files: readonly ConfigFile[]): string {
  const roots = files.filter((file) => file.scope === "project").map((file) => file.root);
  const nearest = roots.reduce((longest, root) => (root.length > longest.length ? root : longest), "");
  return join(settings.cacheFolder, "reload", sha256Hex(nearest).slice(0, 32));
}
