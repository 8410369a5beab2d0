const UNIT_MILLISECONDS: Record<string, number> = {
  ns: 1e-6,
  us: 1e-3,
  µs: 1e-3,
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
};

/** Milliseconds in a duration such as `300ms` or `2h45m`; `undefined` if it is none. */
export function parseDuration(text: string): number | undefined {
  const unsigned = text.replace(/^[-+]/, "");
  if (unsigned === "0") return 0;
  let total = 0;
  const rest = unsigned.replace(/(\d+\.?\d*|\.\d+)(ns|us|µs|ms|s|m|h|d)/g, (_, amount: string, unit: string) => {
    total += Number(amount) * (UNIT_MILLISECONDS[unit] as number);
    return "";
  });
  if (rest !== "" || unsigned === "") return undefined;
  return text.startsWith("-") ? -total : total;
}
