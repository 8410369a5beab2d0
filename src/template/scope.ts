import type { Value } from "./values.ts";

/** The variables of a template, of a component's call, or of one turn of a loop. */
export class Scope {
  private readonly variables = new Map<string, Value>();
  /** Where `set_global` writes. */
  readonly top: Scope;

  /** `outer` is the enclosing scope or, at the top, the source of all other names. */
  constructor(
    private readonly outer: Scope | ((name: string) => Value),
    /** The place in the innermost `for` tag. */
    readonly loop: { index: number; length: number } | undefined = undefined,
  ) {
    this.top = outer instanceof Scope ? outer.top : this;
  }

  get(name: string): Value {
    if (this.variables.has(name)) return this.variables.get(name);
    if (this.outer instanceof Scope) return this.outer.get(name);
    const value = this.outer(name);
    this.variables.set(name, value);
    return value;
  }

  /** The names that have been used or set so far. */
  names(): string[] {
    return [...(this.outer instanceof Scope ? this.outer.names() : []), ...this.variables.keys()];
  }

  set(name: string, value: Value): void {
    this.variables.set(name, value);
  }
}
