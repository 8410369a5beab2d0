import { parse, TomlError, type TomlTable } from "smol-toml";
import { EnvloomError } from "../system/errors.ts";

export type { TomlTable };

export function parseToml(text: string, file: string): TomlTable {
  try {
    return parse(text, { integersAsBigInt: "asNeeded" });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // The rest of the message quotes the line, which may hold a secret.
    const cause = error.message.split("\n", 1)[0]?.replace("Invalid TOML document: ", "");
    throw new EnvloomError(`invalid TOML: ${cause}`, {
      origin: { file, line: error.line },
      remedy: "Correct that line",
    });
  }
}
