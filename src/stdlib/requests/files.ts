import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { decodeText } from "../../formats/text.ts";
import { describeError } from "../../system/errors.ts";
import { ancestorsOf, isDirectory, isWithin, listDirectory, nativePath, statOf } from "../../system/files.ts";
import { assign, call, failure, sequence } from "../code.ts";
import type { Handler, ScriptRun } from "../script-run.ts";
import { compareVersions } from "../versions.ts";

/** The first line is fixed by https://bford.info/cachedir/. */
const CACHE_TAG =
  "Signature: 8a477f597d28d172789f06886806bc55\n# Backups may skip this folder: its .envrc makes it again.\n";

function findFrom(run: ScriptRun, start: string, name: string, note: (path: string) => void): string {
  for (const folder of ancestorsOf(start)) {
    const path = join(folder, name);
    note(path);
    if (run.isFile(path)) return assign("__el_found", path);
  }
  return "return 1";
}

export const FILE_REQUESTS: Record<string, Handler> = {
  watch(run, { args, cwd }) {
    for (const path of args) run.watch(run.pathFrom(cwd, path));
    return run.publishWatches();
  },

  "watch-dir"(run, { args: [folder = ""], cwd }) {
    const path = run.pathFrom(cwd, folder);
    if (folder && statOf(path)) run.evaluation.files.watchTree(path);
    else run.watch(path);
    const problem = !(folder && statOf(path)) && call("log_error", `watch_dir: '${folder}' does not exist`);
    return sequence(run.publishWatches(), problem);
  },

  "is-file"(run, { args: [name = ""], cwd }) {
    const path = run.pathFrom(cwd, name);
    run.watch(path);
    return sequence(run.publishWatches(), !run.isFile(path) && "return 1");
  },

  "find-up": (run, { args: [name = ""], cwd }) =>
    findFrom(run, cwd, name, (path) =>
      // Its time tells when a file takes the place of a folder, or the reverse.
      run.evaluation.files.dependOn(path, "content"),
    ),

  /** For `source_up`, which must also notice a new file on the way. */
  "find-above"(run, { args: [name = ""], cwd }) {
    const { files } = run.evaluation;
    if (cwd === "/") return "return 1";
    const isSearchable = isWithin(run.evaluation.cwd, cwd) && /^\.?\w[\w.-]*$/.test(name);
    if (isSearchable) files.searchUp([name]);
    return findFrom(run, dirname(cwd), name, (path) => isSearchable || files.probe(path));
  },

  "highest-version"(run, { args: [folder = "", prefix = "", partial = ""], cwd }) {
    const path = run.pathFrom(cwd, folder);
    run.evaluation.files.dependOn(path, "content");
    const splitsNumber = (version: string) => /\d$/.test(partial) && /\d/.test(version.charAt(partial.length));
    const versions = listDirectory(path)
      .flatMap((name) => (name.startsWith(prefix) ? [name.slice(prefix.length)] : []))
      .filter((version) => /^\d/.test(version) && version.startsWith(partial) && !splitsNumber(version));
    return assign("__el_found", versions.sort(compareVersions).at(-1) ?? "");
  },

  "read-version"(run, { args: [name = ""], cwd }) {
    const path = run.pathFrom(cwd, name);
    const bytes = run.read(path);
    const version = bytes && /^\s*([^#\s]+)/m.exec(decodeText(bytes, path))?.[1];
    return sequence(assign("__el_wanted", version ?? ""), run.publishWatches());
  },

  "tag-cache"(run, { args: [folder = ""], cwd }) {
    const path = run.pathFrom(cwd, folder);
    // Were the layout folder the project or the home, the tag would keep the user's own work out of backups.
    const holdsWork = isWithin(cwd, path) || path === run.evaluation.options.base.get("HOME");
    try {
      if (!holdsWork && isDirectory(path))
        writeFileSync(nativePath(join(path, "CACHEDIR.TAG")), CACHE_TAG, { flag: "wx" });
    } catch {
      // It is there already, or the folder is read-only.
    }
    return "";
  },

  async fetch({ evaluation }, { args: [url, hash], exports }) {
    if (!url) return failure("fetchurl needs a URL");
    const { fetchUrl } = await import("../fetch.ts");
    try {
      const fetched = await fetchUrl(url, hash || undefined, exports ?? evaluation.env, evaluation.options.signal);
      return call("builtin printf '%s\\n'", hash ? fetched.path : fetched.hash);
    } catch (error) {
      return failure(describeError(error));
    }
  },
};
