// What the TOML parser does not keep: where each key stands, and how its value was written.
import type { Origin } from "../system/errors.ts";
import type { Place } from "./toml-outline.ts";

/** Keys, and the indexes of arrays. */
export type KeyPath = readonly (string | number)[];

/** The places in a valid TOML text. It is scanned on first use: few loads need a line number. */
export class TomlPlaces {
  private root: Place | undefined;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {}

  of(path: KeyPath): Place | undefined {
    this.root ??= (require("./toml-outline.ts") as typeof import("./toml-outline.ts")).placesIn(this.text);
    return path.reduce<Place | undefined>((place, key) => place?.below?.get(key), this.root);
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
