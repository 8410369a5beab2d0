const DAY = 86_400;
const UNITS: [RegExp, number][] = [
  [/^(ns|nanos?|n(ano)?sec(ond)?s?)$/, 1e-9],
  [/^([uµ]s|micros?|([uµ]|micro)sec(ond)?s?)$/, 1e-6],
  [/^(ms|millis?|m(illi)?sec(ond)?s?)$/, 1e-3],
  [/^(s|sec(ond)?s?)$/, 1],
  [/^(m|min(ute)?s?)$/, 60],
  [/^(h|hrs?|hours?)$/, 3600],
  [/^(d|days?)$/, DAY],
  [/^(w|wks?|weeks?)$/, 7 * DAY],
  [/^(mos?|months?)$/, 30 * DAY],
  [/^(y|yrs?|years?)$/, 365 * DAY],
];

/** Seconds in one of mise's durations: `90`, `1.5h`, `1 week, 2 days`, `01:30:00` or `P1DT12H`. */
export function parseSeconds(text: string): number | undefined {
  if (text.length > 200) return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  const [, days, clock = ""] = /^p([^t]*)(?:t(.+))?$/.exec(text.toLowerCase()) ?? [];
  const words =
    days === undefined ? text.replace(/(\d+):(\d\d):(\d\d)$/, "$1h$2m$3s") : days.replace("m", "mo") + clock;
  let total = 0;
  const rest = words.replace(/(\d+(?:\.\d+)?) *([a-zµ]+),? */g, (_, amount: string, unit: string) => {
    total += Number(amount) * (UNITS.find(([name]) => name.test(unit))?.[1] ?? Number.NaN);
    return "";
  });
  return words !== "" && rest === "" && !Number.isNaN(total) ? total : undefined;
}
