// What the TOML parser does not keep: where each key stands, and how its value was written.
import type { Origin } from "../system/errors.ts";
import type { KeyPath, Place } from "./toml-outline.ts";

export type { KeyPath };

/** The places in a valid TOML text. It is scanned on first use: few loads need a line number. */
export class TomlPlaces {
  private find: ((path: KeyPath) => Place | undefined) | undefined;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {}

  of(path: KeyPath): Place | undefined {
    this.find ??= (require("./toml-outline.ts") as typeof import("./toml-outline.ts")).placeFinder(this.text);
    return this.find(path);
  }

  originOf(path: KeyPath): Origin {
    const places = this;
    return {
      file: this.file,
      get line() {
        return places.of(path)?.line;
      },
    };
  }
}
