export const MASK = "[redacted]";

/** Which variables are secret, and the masking of their values in whatever envloom says. */
export class Secrets {
  private readonly names = new Set<string>();
  private readonly patterns: RegExp[] = [];
  private readonly extraValues = new Set<string>();

  /** `valuesOf` gives every value that the matching variables have had in this load. */
  constructor(private readonly valuesOf: (matches: (name: string) => boolean) => string[]) {}

  addName(name: string): void {
    this.names.add(name);
  }

  /** A name in which `*` stands for any text. */
  addPattern(pattern: string): void {
    const parts = pattern.split("*").map((part) => part.replace(/\W/g, "\\$&"));
    this.patterns.push(new RegExp(`^${parts.join(".*")}$`));
  }

  /** A secret that is no variable's value, such as a redacted entry of `[vars]`. */
  addValue(value: string): void {
    this.extraValues.add(value);
  }

  has(name: string): boolean {
    return this.names.has(name) || this.patterns.some((pattern) => pattern.test(name));
  }

  /** Longest first, so that a secret which contains another is masked whole. */
  values(): string[] {
    const values = new Set([...this.valuesOf((name) => this.has(name)), ...this.extraValues]);
    return [...values].filter((value) => value !== "").sort((a, b) => b.length - a.length);
  }

  mask(text: string): string {
    const values = this.values();
    if (values.length === 0) return text;
    const pieces = values.reduce((parts, value) => parts.flatMap((part) => part.split(value)), [text]);
    return pieces.join(MASK);
  }
}
