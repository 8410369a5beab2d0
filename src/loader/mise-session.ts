import { inflateSync } from "node:zlib";
import { decode } from "@msgpack/msgpack";

/**
 * The variables that `mise activate` has set, from its `__MISE_DIFF`. At any prompt mise may set them again, and take
 * the value that it finds for the user's own; a value of ours on top of one would outlive the project.
 */
export function namesHeldByMise(miseDiff: string): Set<string> {
  try {
    const diff = decode(inflateSync(Buffer.from(miseDiff, "base64"))) as { new: Record<string, string> };
    // mise keeps other programs' entries in PATH.
    return new Set(Object.keys(diff.new).filter((name) => name !== "PATH"));
  } catch {
    return new Set();
  }
}
