import { refuse } from "../errors.ts";
import type { BuiltinKind } from "../syntax/tree.ts";
import type { Builtins } from "./call.ts";
import { CASE_FILTERS } from "./case.ts";
import { COLLECTION_FILTERS } from "./collections.ts";
import { DATE_FILTERS, DATE_FUNCTIONS, DATE_TESTS } from "./dates.ts";
import { ENCODING_FILTERS } from "./encodings.ts";
import { exec } from "./exec.ts";
import { FILE_FILTERS, FILE_FUNCTIONS, FILE_TESTS } from "./files.ts";
import { FORMAT_FILTERS } from "./format.ts";
import { GENERAL_FUNCTIONS } from "./functions.ts";
import { NUMBER_FILTERS } from "./numbers.ts";
import { PATH_FILTERS } from "./paths.ts";
import { RANDOM_FILTERS, RANDOM_FUNCTIONS } from "./random.ts";
import { REGEX_FILTERS, REGEX_TESTS } from "./regex.ts";
import { slug } from "./slug.ts";
import { VALUE_TESTS } from "./tests.ts";
import { TEXT_FILTERS } from "./text.ts";

const BUILTINS: Record<BuiltinKind, Builtins[]> = {
  Function: [GENERAL_FUNCTIONS, { exec }, FILE_FUNCTIONS, DATE_FUNCTIONS, RANDOM_FUNCTIONS],
  Filter: [
    TEXT_FILTERS,
    CASE_FILTERS,
    { slug, slugify: slug },
    COLLECTION_FILTERS,
    NUMBER_FILTERS,
    FORMAT_FILTERS,
    ENCODING_FILTERS,
    PATH_FILTERS,
    FILE_FILTERS,
    REGEX_FILTERS,
    DATE_FILTERS,
    RANDOM_FILTERS,
  ],
  Test: [VALUE_TESTS, FILE_TESTS, REGEX_TESTS, DATE_TESTS],
};

export function builtinNames(kind: BuiltinKind): string[] {
  return BUILTINS[kind].flatMap((table) => Object.keys(table));
}

export function findBuiltin(kind: BuiltinKind, name: string): Builtins[string] {
  const builtin = BUILTINS[kind].find((table) => Object.hasOwn(table, name))?.[name];
  if (builtin) return builtin;
  const { closest, distance } = require("fastest-levenshtein") as typeof import("fastest-levenshtein");
  const nearest = closest(name, builtinNames(kind));
  const remedy = distance(name, nearest) <= 2 ? `Did you mean ${nearest}?` : undefined;
  return refuse(`there is no ${kind.toLowerCase()} ${name}`, remedy);
}
