import { basename, dirname, join, relative, resolve } from "node:path";
import { decodeBytes } from "../env/bytes.ts";
import { ancestorsOf, isFile, physicalPath, readBytes, statOf } from "../system/files.ts";

/** For a file in a linked git worktree, the same place in the main checkout. */
export function pathInMainCheckout(path: string): string | undefined {
  const top = ancestorsOf(dirname(path)).find((folder) => statOf(join(folder, ".git")));
  const gitFolder = top && follow(join(top, ".git"), "gitdir: ");
  if (!top || !gitFolder) return undefined;
  // Any download can carry a .git file. Only the main checkout can point back at it.
  const common = dirname(dirname(gitFolder));
  const isRegistered =
    basename(dirname(gitFolder)) === "worktrees" && follow(join(gitFolder, "gitdir")) === join(top, ".git");
  return isRegistered && basename(common) === ".git" ? join(dirname(common), relative(top, path)) : undefined;
}

/** The path that one of git's pointer files holds. */
function follow(file: string, prefix = ""): string | undefined {
  const text = isFile(file) ? decodeBytes(readBytes(file) ?? Buffer.alloc(0)).trimEnd() : "";
  return text !== "" && text.startsWith(prefix)
    ? physicalPath(resolve(dirname(file), text.slice(prefix.length)))
    : undefined;
}
