import type { Effects } from "./effects.ts";
import type { ExistingToml } from "./toml/existing.ts";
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
