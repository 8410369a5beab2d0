// What bash looked at by itself, which a replay must find the same.
import { closeSync, openSync, readSync } from "node:fs";
import { basename, resolve } from "node:path";
import { isExecutable, nativePath, physicalPath } from "../../system/files.ts";
import type { Request } from "../channel.ts";
import type { Handler, ScriptRun } from "../script-run.ts";

function noteProgram({ evaluation, shimFolder }: ScriptRun, { args: [name = "", path = ""], cwd }: Request) {
  evaluation.inputNames.add("PATH");
  const folders = name.includes("/") ? [""] : path.split(":").filter((folder) => folder !== shimFolder);
  return folders
    .map((folder) => resolve(cwd, folder, name))
    .find((candidate) => evaluation.files.dependOn(candidate, "content") && isExecutable(candidate));
}

/** A version manager's shim is a script, or a link to the manager, and picks a version by rules of its own. */
function isInterpreter(path: string): boolean {
  if (!/^(python|pypy)/.test(basename(physicalPath(path)))) return false;
  const start = Buffer.alloc(2);
  try {
    const descriptor = openSync(nativePath(path), "r");
    readSync(descriptor, start);
    closeSync(descriptor);
  } catch {
    return false;
  }
  return start.toString() !== "#!";
}

export const REPLAY_REQUESTS: Record<string, Handler> = {
  program(run, request) {
    noteProgram(run, request);
    return "";
  },

  python(run, request) {
    const path = noteProgram(run, request);
    if (!path || !isInterpreter(path)) {
      run.evaluation.preventReplay(`${request.args[0]} may be another version next time`, run.origin);
    }
    return "";
  },

  exists({ evaluation: { files } }, { args: [path = ""] }) {
    files.dependOn(path, "existence");
    // The load may have just made it.
    if (files.watches.get(path)?.depth === "existence") files.refresh(path);
    return "";
  },

  unrepeatable({ evaluation, origin }, { args: [reason = ""] }) {
    evaluation.preventReplay(reason, origin);
    return "";
  },
};
