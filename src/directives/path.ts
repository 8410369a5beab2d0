import type { Evaluation } from "../evaluation/evaluation.ts";
import type { Origin } from "../system/errors.ts";
import { homeFolder, type Variables } from "../system/folders.ts";

/** A path from a mise file, made absolute and spelled as mise spells it: `..` stays, as it may follow a symlink. */
export function absolutePath(path: string, root: string, variables: Variables): string {
  if (path.startsWith("/")) return path;
  const [, start, rest = ""] = /^([.~])(?:\/(.*))?$/s.exec(path) ?? [];
  const base = start === "~" ? homeFolder(variables) : root;
  const parts = rest.split("/");
  const isName = (part: string) => part !== "" && part !== ".";
  const trimmed = parts.slice(Math.max(0, parts.findIndex(isName)), parts.findLastIndex(isName) + 1).join("/");
  return `${base === "/" ? "" : base}/${start ? trimmed : path}`;
}

/** The folders of one item of `_.path`. mise puts those of a colon-separated list in reverse. */
export function foldersIn(list: string, root: string, variables: Variables): string[] {
  return list
    .split(":")
    .reverse()
    .map((folder) => absolutePath(folder, root, variables));
}

interface Addition {
  folders: string[];
  origin: Origin;
}

/** Folders on their way to `PATH`. mise adds them at the end of a stage, so the values of that stage do not see them. */
export class PendingPath {
  private byFile = new Map<string, Addition[]>();
  private behind: Addition[] = [];
  private readonly added = new Set<string>();

  constructor(private readonly evaluation: Evaluation) {}

  add(folders: string[], origin: Origin): void {
    const additions = this.byFile.get(origin.file) ?? [];
    additions.push({ folders, origin });
    this.byFile.set(origin.file, additions);
  }

  /** For a venv, which yields to the folders of its stage, whichever file names them. */
  addBehind(folders: string[], origin: Origin): void {
    this.behind.push({ folders, origin });
  }

  /** A later file's folders go in front of an earlier one's; within a file they keep their order. */
  flush(): void {
    const { evaluation, added } = this;
    const inFront = [...this.byFile.values()].flatMap((additions) => additions.reverse());
    for (const { folders, origin } of [...this.behind, ...inFront]) {
      const unique = [...new Set(folders)];
      const entries =
        evaluation
          .get("PATH")
          ?.split(":")
          .filter((entry, _, all) => entry !== "" || all.length > 1) ?? [];
      // A folder that is named twice moves forward. The user's own entries stay, so that unloading restores them.
      for (const folder of unique) {
        if (added.has(folder) && entries.includes(folder)) entries.splice(entries.indexOf(folder), 1);
        added.add(folder);
      }
      if (unique.length > 0) evaluation.set("PATH", [...unique, ...entries].join(":"), origin);
    }
    this.byFile = new Map();
    this.behind = [];
  }
}
