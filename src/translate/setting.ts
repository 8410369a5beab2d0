import { dirname, join } from "node:path";
import { codeOf } from "../analysis/reach.ts";
import { decodeText } from "../formats/text.ts";
import { discover } from "../loader/load.ts";
import { isFile, listDirectory, readBytes } from "../system/files.ts";
import { homeFolder } from "../system/folders.ts";
import type { Effects } from "./effects.ts";
import type { Context, Options } from "./plan.ts";
import { ExistingToml } from "./toml/existing.ts";
import type { Unit } from "./units.ts";

/** What surrounds an `.envrc`, as far as it bears on the translation. */
export interface Setting {
  folder: string;
  home: string;
  toml: ExistingToml;
  libraryFunctions: ReadonlySet<string>;
  /** Variables that the `.envrc` files which source this one read. */
  readByOthers: ReadonlySet<string>;
  /** Whether the variable is exported before the file runs. */
  isInherited(name: string): boolean;
  isProgram(name: string): boolean;
  /** Why the TOML must not set this variable, or any at all if there is no name. */
  objection(name: string | undefined): string | undefined;
  /** What a statement that sources an `.envrc` from a folder above will do after the migration. */
  parentOf(unit: Unit): Parent | undefined;
}

export interface Parent {
  /** It has become TOML entirely, which mise inherits without being asked. */
  isGone: boolean;
  /** It is the `.envrc` that applies to this folder if this one is removed. */
  isNearest: boolean;
  effects: Effects;
  /** What it does after its own `use mise`, if it has one. */
  afterToml: Effects | undefined;
}

export async function settingOf(envrc: string, target: string, context: Context): Promise<Setting> {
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

/** The functions that the user's own library gives every `.envrc`. */
export function functionsOfLibrary({ base, settings }: Options): Set<string> {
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
