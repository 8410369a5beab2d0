import { hasRawBytes } from "../env/bytes.ts";
import { isBookkeeping, isIdentifier } from "../env/env.ts";
import type { Target } from "./target.ts";

/** Unicode's non-characters and the byte-order mark, for which systemd rejects a whole file. */
const FORBIDDEN = /[\p{Noncharacter_Code_Point}\ufeff]/u;

const quote = (value: string) => (/^[\w@%+=:,./-]*$/.test(value) ? value : `"${value.replace(/["\\`$]/g, "\\$&")}"`);

/** A file for `EnvironmentFile=`. */
export const target: Target = {
  refuses(name, value) {
    if (value === undefined) return isBookkeeping(name) ? undefined : "an environment file cannot unset a variable";
    if (!isIdentifier(name)) return "it is not a valid name for systemd";
    return hasRawBytes(value) || FORBIDDEN.test(value) ? "systemd takes only UTF-8 text" : undefined;
  },
  render: (changes) =>
    [...changes].map(([name, value]) => (value === undefined ? "" : `${name}=${quote(value)}\n`)).join(""),
};
