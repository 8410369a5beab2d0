import { isIdentifier } from "../env/env.ts";
import { quotePosix } from "../env/quote.ts";
import type { Target } from "./target.ts";

export const target: Target = {
  refuses: (name) => (isIdentifier(name) ? undefined : "it is not a valid name in bash"),
  render: (changes) =>
    [...changes]
      .map(([name, value]) => (value === undefined ? `unset ${name};\n` : `export ${name}=${quotePosix(value)};\n`))
      .join(""),
};
