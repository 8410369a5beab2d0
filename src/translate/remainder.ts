import type { Translation, Verdict } from "./envrc.ts";
import { type SplitScript, tidy, type Unit } from "./units.ts";

export function staysInBash({ kept, shared }: Verdict, anyStays: boolean): boolean {
  return kept !== undefined || shared === "needed" || (shared === "if-any" && anyStays);
}

/** The shorter `.envrc`: what stays, as it was written, with `use mise` in its place. */
export function remainderOf({ heading, closing }: SplitScript, { verdicts, point }: Translation): string {
  const lines = verdicts.flatMap((verdict, index) => {
    const { above, source, beside } = verdict.unit;
    const placed = index === point ? [...above.filter((line) => line === ""), "use mise"] : [];
    if (!staysInBash(verdict, true)) return placed;
    return [...placed, ...above, beside ? `${source} ${beside}` : source];
  });
  const ending = verdicts.length === 0 ? ["use mise"] : verdicts.at(-1)?.kept ? closing : [];
  return `${tidy([...heading, ...lines, ...ending]).join("\n")}\n`;
}

/** What goes to the TOML while an `.envrc` remains: the comments of a statement that stays, stay with it. */
export function movingPart(
  { closing }: SplitScript,
  { verdicts }: Translation,
): { verdicts: Verdict[]; closing: string[] } {
  const bare = (unit: Unit) => ({ ...unit, above: unit.above.filter((line) => !line), inside: [], beside: undefined });
  return {
    verdicts: verdicts.map((verdict) =>
      staysInBash(verdict, true) ? { ...verdict, unit: bare(verdict.unit) } : verdict,
    ),
    closing: verdicts.at(-1)?.kept ? [] : closing,
  };
}
