import { FIXED_NAMES } from "../directives/names.ts";
import { splitNames } from "./guard.ts";

/** What a hook looks for before Node has told it anything. The build writes these into the hook files. */
export const DEFAULT_NAMES = splitNames([".envrc", ...FIXED_NAMES]);
