// Works out the new files for a folder or a tree. Nothing of the project is run, and nothing is written.
import { lstatSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { codeOf } from "../analysis/reach.ts";
import { encodeBytes } from "../env/bytes.ts";
import { decodeText, encodeLike } from "../formats/text.ts";
import { discover, type LoadOptions } from "../loader/load.ts";
import { EnvloomError } from "../system/errors.ts";
import { ancestorsOf, isFile, listDirectory, nativePath, readBytes, statOf } from "../system/files.ts";
import { homeFolder } from "../system/folders.ts";
import { findProgram } from "../system/programs.ts";
import { type Translation, translateEnvrc, type Verdict } from "./envrc.ts";
import { Family } from "./family.ts";
import { isIgnored, isTracked } from "./git.ts";
import { remainderOf, staysInBash } from "./remainder.ts";
import type { Setting } from "./setting.ts";
import { ExistingToml } from "./toml/existing.ts";
import { mergeToml } from "./toml/merge.ts";
import { sectionsOf } from "./toml/sections.ts";
import { type SplitScript, splitScript } from "./units.ts";
import { runsCommand, valuesOf } from "./value.ts";

export type Options = Pick<LoadOptions, "base" | "settings" | "signal">;

export interface Change {
  path: string;
  /** `undefined` where there is no file. */
  before: Buffer | undefined;
  after: Buffer | undefined;
  backup: string | undefined;
  /** For a new file. */
  mode: number;
}

/** The migration of one `.envrc`. */
export interface Migration extends Translation {
  envrc: string;
  target: string;
  /** The whole new text of the target, if it changes. */
  toml: string | undefined;
  /** `stub` is `use mise` alone. */
  outcome: "removed" | "stub" | "shortened" | "unchanged";
  /** Whether the TOML reloads for the files that `watch_file` named. */
  watches: boolean;
  changes: Change[];
  warnings: string[];
}

export interface Plan {
  top: string;
  migrations: Migration[];
  overlay: ReadonlyMap<string, Buffer | null>;
  /** Other folders of the tree with config files, whose environment must stay the same too. */
  bystanders: string[];
}

export async function planMigration(top: string, recursive: boolean, options: Options): Promise<Plan> {
  const libraryFunctions = functionsOfLibrary(options);
  const isProgram = (name: string) => findProgram(name, options.base) !== undefined;
  const family = new Family(top, options.base, { isFunction: (name) => libraryFunctions.has(name), isProgram });
  const migrating = family.files.filter((path) => recursive || dirname(path) === top);
  if (migrating.length === 0) {
    const remedy = family.files.length > 0 ? "Add --recursive for those below it" : "Name the folder that holds one";
    throw new EnvloomError(`there is no .envrc in ${top}`, { remedy });
  }
  const migrations: Migration[] = [];
  for (const path of migrating) {
    const migration = await planFile(path, { ...options, family, migrating, libraryFunctions, isProgram });
    for (const change of migration.changes) family.overlay.set(change.path, change.after ?? null);
    migrations.push(migration);
  }
  const folders = new Set([...family.files.map(dirname), ...family.miseFolders]);
  const bystanders = [...folders].filter((folder) => !migrating.includes(join(folder, ".envrc")));
  return { top, migrations, overlay: family.overlay, bystanders };
}

interface Context extends Options, Pick<Setting, "libraryFunctions" | "isProgram"> {
  family: Family;
  migrating: string[];
}

async function planFile(envrc: string, context: Context): Promise<Migration> {
  const { base } = context;
  const bytes = readBytes(envrc) as Buffer;
  const script = splitScript(envrc, decodeText(bytes, envrc));
  const isPrivate = isIgnored(envrc, base);
  const target = join(dirname(envrc), isPrivate ? "mise.local.toml" : publicName(dirname(envrc)));
  const setting = await settingOf(envrc, target, context);
  const translation = translateEnvrc(script.units, setting);
  const outcome = outcomeOf(envrc, translation, setting, context);
  const steps = translation.verdicts.flatMap((verdict) => verdict.steps);
  const watches =
    outcome === "removed" && steps.some((step) => step.kind !== "venv" && valuesOf(step).some(runsCommand));
  const migration: Migration = {
    ...translation,
    envrc,
    target,
    toml: undefined,
    outcome,
    watches,
    changes: [],
    warnings: [],
  };
  if (outcome === "unchanged") return migration;

  const existing = readBytes(target);
  migration.toml = tomlFor(migration, script, existing, setting);
  const mode = isPrivate ? 0o600 : (statOf(envrc)?.mode ?? 0o644) & 0o666;
  const change = (path: string, before: Buffer | undefined, text: string | undefined) => {
    const after = text === undefined ? text : before ? encodeLike(before, text, path) : encodeBytes(text);
    migration.changes.push({ path, before, after, backup: before && backupName(path), mode });
  };
  if (migration.toml !== undefined) change(target, existing, migration.toml);
  change(envrc, bytes, outcome === "removed" ? undefined : remainderOf(script, translation));
  if (isPrivate) migration.warnings.push(...privacyWarnings(migration, context));
  if (outcome === "stub") {
    const successor = successorOf(envrc, context);
    const reason = successor ? `${successor} from taking its place` : "the files that source it from failing";
    migration.warnings.push(`${envrc} stays, with \`use mise\` alone, to keep ${reason}`);
  }
  return migration;
}

/** A project that already has a `.mise.toml` gets no second file. */
function publicName(folder: string): string {
  return isFile(join(folder, ".mise.toml")) && !isFile(join(folder, "mise.toml")) ? ".mise.toml" : "mise.toml";
}

async function settingOf(envrc: string, target: string, context: Context): Promise<Setting> {
  const { base, settings, family, libraryFunctions, isProgram } = context;
  const folder = dirname(envrc);
  const files = await discover({ cwd: folder, base, settings, attached: false, overlay: family.overlay });
  const toml = new ExistingToml(
    files.filter(({ kind }) => kind === "toml" || kind === "versions"),
    folder,
    target,
  );
  const objector = family.objector(envrc);
  return {
    folder,
    home: homeFolder(base),
    toml,
    libraryFunctions,
    isProgram,
    readByOthers: family.readByHeirs(envrc),
    isInherited: (name) => base.has(name) || toml.names.has(name),
    parentOf: (unit) => family.parentOf(envrc, unit),
    objection(name) {
      const rival = toml.overridden.get(name ?? "");
      return rival ? `${rival} sets ${name} too, and would win` : objector(name);
    },
  };
}

function outcomeOf(envrc: string, { verdicts }: Translation, setting: Setting, context: Context): Migration["outcome"] {
  const { family, migrating } = context;
  const successor = successorOf(envrc, context);
  const staying = verdicts.filter((verdict) => staysInBash(verdict, false));
  const [only, ...rest] = staying;
  // Without this file the one above applies by itself.
  const onlyDefers = only !== undefined && rest.length === 0 && setting.parentOf(only.unit)?.isNearest === true;
  const defersInOrder = onlyDefers && setting.parentOf(only.unit)?.afterToml !== undefined;
  const mayGo = staying.length === 0 ? !successor : defersInOrder && successor === family.above(envrc);
  if (mayGo && family.canDoWithout(envrc, migrating)) return "removed";
  const movesSomething = verdicts.some(({ steps }) => steps.some(({ kind }) => kind !== "watch" && kind !== "var"));
  const losesParent = verdicts.some(({ unit }) => setting.parentOf(unit)?.isGone);
  return !movesSomething && !losesParent ? "unchanged" : staying.length > 0 ? "shortened" : "stub";
}

/** The file that would be loaded in place of this one. */
function successorOf(envrc: string, { family, settings }: Context): string | undefined {
  const above = family.above(envrc);
  const dotenvs = settings.loadDotenv ? ancestorsOf(dirname(envrc)).map((folder) => join(folder, ".env")) : [];
  return dotenvs.find((path) => isFile(path) && dirname(path).length > dirname(above ?? "").length) ?? above;
}

function tomlFor(
  migration: Migration,
  script: SplitScript,
  existing: Buffer | undefined,
  { toml }: Setting,
): string | undefined {
  const { verdicts, outcome, watches, target } = migration;
  const hasComments = (verdict: Verdict) => outcome === "removed" || !staysInBash(verdict, true);
  const moving = verdicts.map((verdict) =>
    hasComments(verdict)
      ? verdict
      : {
          ...verdict,
          unit: { ...verdict.unit, above: verdict.unit.above.filter((line) => !line), inside: [], beside: undefined },
        },
  );
  const closing = outcome === "removed" || !verdicts.at(-1)?.kept ? script.closing : [];
  let watchName = "watched";
  while (
    toml.varNames.has(watchName) ||
    verdicts.some(({ unit }) => unit.facts.writes.some(({ name }) => name === watchName))
  )
    watchName += "_too";
  const sections = sectionsOf(moving, closing, { watches, joinsPath: toml.ownPath === "editable", watchName });
  const before = existing ? decodeText(existing, target) : "";
  const merged = mergeToml(before, sections, target);
  return merged.trim() === before.trim() ? undefined : merged;
}

function backupName(path: string): string {
  const names = (count: number) => `${path}.bak${count > 1 ? `.${count}` : ""}`;
  let count = 1;
  while (lstatSync(nativePath(names(count)), { throwIfNoEntry: false })) count++;
  return names(count);
}

function privacyWarnings({ envrc, target, toml, changes }: Migration, { base }: Options): string[] {
  if (toml !== undefined && isTracked(target, base)) {
    throw new EnvloomError(`git ignores ${envrc}, so it may hold secrets, but git tracks ${basename(target)}`, {
      remedy: `Run \`git rm --cached ${basename(target)}\` and add it to .gitignore`,
    });
  }
  const exposed = [...(toml === undefined ? [] : [target]), ...changes.flatMap(({ backup }) => backup ?? [])].filter(
    (path) => !isIgnored(path, base),
  );
  return exposed.map(
    (path) => `${path} may hold secrets and is not ignored by git. Add ${basename(path)} to .gitignore`,
  );
}

function functionsOfLibrary({ base, settings }: Options): Set<string> {
  const folder = settings.direnvConfigFolder;
  const extensions = listDirectory(join(folder, "lib")).map((name) => join(folder, "lib", name));
  const files = [
    ...extensions.filter((path) => path.endsWith(".sh")),
    join(folder, "direnvrc"),
    join(homeFolder(base), ".direnvrc"),
  ];
  const defined = files
    .filter(isFile)
    .flatMap((path) => codeOf(path, decodeText(readBytes(path) as Buffer, path)).facts.functions);
  return new Set(defined.map(({ name }) => name));
}
