import { mkdtempSync, rmdirSync, symlinkSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { nativePath } from "../system/files.ts";

/** Bash takes such a path as one word without quotes, and PATH as one entry. */
export function isPlainPath(path: string): boolean {
  return /^\/[\w/.@+-]*$/.test(path);
}

/** Gives files of the package other names for the length of a load. It holds only symlinks. */
export class Scratch {
  private folder: string | undefined;
  private readonly links = new Set<string>();

  constructor(private readonly preferred = "") {}

  /** The path of a link called `name`; `undefined` if no temporary folder can be written. */
  link(name: string, target: string): string | undefined {
    for (const parent of [this.preferred, "/tmp"].filter(isPlainPath)) {
      try {
        this.folder ??= mkdtempSync(join(parent, "envloom."));
        const path = join(this.folder, name);
        if (!this.links.has(path)) symlinkSync(target, nativePath(path));
        this.links.add(path);
        return path;
      } catch {
        // The next folder may do.
      }
    }
    return undefined;
  }

  remove(): void {
    try {
      for (const path of this.links) unlinkSync(nativePath(path));
      if (this.folder) rmdirSync(this.folder);
    } catch {
      // A script has cleared the temporary folder itself.
    }
  }
}
