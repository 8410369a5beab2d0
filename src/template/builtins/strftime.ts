// Dates as jiff's strftime writes them, which mise's manual refers to.
import { refuse } from "../errors.ts";
import { abbreviationAt, formatOffset, type Zone } from "./zones.ts";

export interface Moment {
  /** Whole seconds since 1970. */
  time: number;
  nanoseconds: number;
  zone: Zone;
}

const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const MONTHS = "January February March April May June July August September October November December".split(" ");
const DAY_MILLISECONDS = 86_400_000;
const SHORTHANDS: Record<string, string> = {
  c: "%Y M%m %-d, %a %H:%M:%S",
  D: "%m/%d/%y",
  F: "%Y-%m-%d",
  R: "%H:%M",
  r: "%-I:%M:%S %p",
  T: "%H:%M:%S",
  X: "%H:%M:%S",
  x: "%Y M%m %-d",
};

export function strftime(moment: Moment, format: string): string {
  const offset = moment.zone.offsetAt(moment.time);
  const local = new Date((moment.time + offset) * 1000);
  const [numbers, words] = [
    numbersOf(local, Math.trunc(moment.time + Math.sign(moment.nanoseconds) / 2)),
    wordsOf(local),
  ];
  const directive = /%([-_0^#]?)(\d{0,3})(\.\d{0,3}f|:{1,3}z|:Q|.?)/gs;
  return format.replace(directive, (_, flag: string, width: string, name: string) => {
    if (name.endsWith("f") || name === "N") return fractionOf(moment.nanoseconds, name, width);
    const number = numbers[name];
    if (number) {
      const [value, usualWidth, usualFill] = number;
      const fill = flag === "_" ? " " : flag === "0" ? "0" : (usualFill ?? "0");
      const digits = flag === "-" ? 0 : Math.min(Number(width || usualWidth), 20);
      return value < 0 && fill === "0"
        ? `-${String(-value).padStart(digits - 1, fill)}`
        : String(value).padStart(digits, fill);
    }
    const shorthand = SHORTHANDS[name];
    if (shorthand) return strftime(moment, flag === "^" ? shorthand.replace("%a", "%^a") : shorthand);
    if (name.endsWith("z")) return formatOffset(offset, name === "z" ? "" : ":", [2, 2, 3, 1][name.length - 1] ?? 2);
    if (name.endsWith("Q")) return moment.zone.name ?? formatOffset(offset, name === "Q" ? "" : ":", 2);
    const word = name === "Z" ? abbreviationAt(moment.zone, moment.time) : words[name];
    if (word === undefined) refuse(`format of date holds the unknown directive %${name}`);
    if (flag === "#" && "pZ".includes(name)) return word.toLowerCase();
    return flag === "^" ? word.toUpperCase() : word;
  });
}

function fractionOf(nanoseconds: number, name: string, width: string): string {
  const all = String(nanoseconds).padStart(9, "0");
  const dotted = name.startsWith(".");
  const count = dotted ? name.slice(1, -1) : width || (name === "N" ? "9" : "");
  const digits = count ? all.slice(0, Number(count)) : all.replace(/0+$/, "");
  return dotted ? digits && `.${digits}` : digits || "0";
}

function dayOfYear(date: Date): number {
  const newYear = new Date(date).setUTCMonth(0, 1);
  return Math.round((date.getTime() - newYear) / DAY_MILLISECONDS);
}

/** Each number with its usual width, and its filling if that is not zeros. */
function numbersOf(date: Date, time: number): Record<string, [number, number, string?]> {
  const [year, day, hour, weekday] = [date.getUTCFullYear(), dayOfYear(date), date.getUTCHours(), date.getUTCDay()];
  const sinceMonday = (weekday + 6) % 7;
  // An ISO week belongs to the year of its Thursday.
  const thursday = new Date(date.getTime() + (3 - sinceMonday) * DAY_MILLISECONDS);
  return {
    Y: [year, 4],
    C: [Math.trunc(year / 100), 0, " "],
    y: [year % 100, 2],
    G: [thursday.getUTCFullYear(), 4],
    g: [thursday.getUTCFullYear() % 100, 2],
    q: [Math.floor(date.getUTCMonth() / 3) + 1, 0],
    m: [date.getUTCMonth() + 1, 2],
    U: [Math.floor((day + 7 - weekday) / 7), 2],
    W: [Math.floor((day + 7 - sinceMonday) / 7), 2],
    V: [Math.floor(dayOfYear(thursday) / 7) + 1, 2],
    j: [day + 1, 3],
    d: [date.getUTCDate(), 2],
    e: [date.getUTCDate(), 2, " "],
    u: [sinceMonday + 1, 0, " "],
    w: [weekday, 0, " "],
    H: [hour, 2],
    k: [hour, 2, " "],
    I: [hour % 12 || 12, 2],
    l: [hour % 12 || 12, 2, " "],
    M: [date.getUTCMinutes(), 2],
    S: [date.getUTCSeconds(), 2],
    s: [time, 0, " "],
  };
}

function wordsOf(date: Date): Record<string, string> {
  const [day, month] = [DAYS[date.getUTCDay()] as string, MONTHS[date.getUTCMonth()] as string];
  const half = date.getUTCHours() < 12 ? "AM" : "PM";
  const names = { A: day, a: day.slice(0, 3), B: month, b: month.slice(0, 3), h: month.slice(0, 3) };
  return { ...names, p: half, P: half.toLowerCase(), n: "\n", t: "\t", "%": "%" };
}
