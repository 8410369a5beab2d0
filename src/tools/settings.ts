import type { Variables } from "../system/folders.ts";

/** The value that the mise files give a setting, by its dotted name. */
export type Setting = (name: string) => unknown;

/** mise's settings about tools. As in mise, `MISE_GO_SET_GOBIN` overrides `go.set_gobin`. */
export class ToolSettings {
  constructor(
    readonly variables: Variables,
    private readonly setting: Setting = () => undefined,
  ) {}

  text(name: string): string | undefined {
    const value = this.value(name);
    return typeof value === "string" ? value : undefined;
  }

  flag(name: string): boolean | undefined {
    const value = this.value(name);
    if (typeof value === "string") return /^(1|true|yes|y|on)$/i.test(value);
    return typeof value === "boolean" ? value : undefined;
  }

  list(name: string, separator = ","): string[] | undefined {
    const value = this.value(name);
    const items = typeof value === "string" ? value.split(separator) : value;
    return Array.isArray(items) ? items.map((item) => String(item).trim()).filter(Boolean) : undefined;
  }

  private value(name: string): unknown {
    const flatName = name.replaceAll(".", "_");
    return this.variables.get(`MISE_${flatName.toUpperCase()}`) || (this.setting(name) ?? this.setting(flatName));
  }
}
