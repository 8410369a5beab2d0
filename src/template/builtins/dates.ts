import { refuse } from "../errors.ts";
import { STEP } from "../limits.ts";
import { kindOf, type Value } from "../values.ts";
import { anyArgument, BOOL, type Builtins, type Call, optional, STRING } from "./call.ts";
import { type Moment, strftime } from "./strftime.ts";
import { fixedZone, namedZone, parseOffset, UTC, type Zone } from "./zones.ts";

/** From the year 1 to the year 9999. */
const [EARLIEST, LATEST] = [-62_135_510_400, 253_402_207_200];
const DATE_TIME =
  /^(\d{4})(-?)(\d\d)\2(\d\d)(?:[T ](\d\d)(?:(:?)(\d\d)(?:\6(\d\d)(?:[.,](\d{1,9}))?)?)?(Z|[-+][\d:]+)?)?(?:\[!?([^\]]+)\])?$/i;

export const DATE_FUNCTIONS: Builtins = {
  now(call) {
    call.context.evaluation.preventReplay("a template calls now", call.context.origin);
    const milliseconds = Date.now();
    const [time, nanoseconds] = [Math.floor(milliseconds / 1000), (milliseconds % 1000) * 1e6];
    return strftime({ time, nanoseconds, zone: chosenZone(call) ?? UTC }, "%FT%T%.f%:z[%Q]");
  },
};

export const DATE_FILTERS: Builtins = {
  date(call) {
    if (call.args.has("locale")) refuse("date cannot follow a locale", "Leave it out, and use strftime's directives");
    const format = optional(call, "format", STRING) ?? "%Y-%m-%d";
    call.budget.spend(format.length * 20 * STEP);
    const zone = chosenZone(call);
    const moment = momentOf(call, call.input, zone ?? UTC);
    return strftime({ ...moment, zone: zone ?? moment.zone }, format);
  },
};

export const DATE_TESTS: Builtins = { before: (call) => isInOrder(call, -1), after: (call) => isInOrder(call, 1) };

function isInOrder(call: Call, direction: number): boolean {
  const [one, other] = [momentOf(call, call.input, UTC), momentOf(call, anyArgument(call, "other"), UTC)];
  const order = Math.sign(one.time - other.time || one.nanoseconds - other.nanoseconds);
  return (optional(call, "inclusive", BOOL) === true && order === 0) || order === direction;
}

function chosenZone(call: Call): Zone | undefined {
  const name = optional(call, "timezone", STRING);
  if (name === undefined) return undefined;
  return namedZone(name) ?? refuse(`timezone of ${call.name} is unknown`, "Give a name such as Europe/Paris");
}

/** `usualZone` is for a value that names neither a zone nor an offset. */
function momentOf({ name, budget }: Call, value: Value, usualZone: Zone): Moment {
  budget.spend(200 * STEP);
  if (typeof value !== "string" && typeof value !== "bigint") refuse(`${name} takes a date, not ${kindOf(value)}`);
  const moment =
    typeof value === "string" ? parseDate(value, usualZone) : { time: Number(value), nanoseconds: 0, zone: UTC };
  if (moment && moment.time >= EARLIEST && moment.time <= LATEST) return moment;
  return refuse(`${name} is given no valid date`, "Give seconds since 1970, or text such as 2026-01-31T12:00:00Z");
}

function parseDate(text: string, usualZone: Zone): Moment | undefined {
  const [, year, , month, day, hour = "00", , minute = "00", second = "00", fraction = "", offsetText, zoneText] =
    DATE_TIME.exec(text) ?? [];
  const civil = `${year}-${month}-${day}T${hour}:${minute}:${second === "60" ? "59" : second}.000Z`;
  const local = Date.parse(civil) / 1000;
  // JavaScript would move the 30th of February into March.
  if (Number.isNaN(local) || new Date(local * 1000).toISOString() !== civil) return undefined;
  const nanoseconds = Number(fraction.padEnd(9, "0"));
  const zoneOffset = parseOffset(zoneText ?? "");
  const zone = zoneOffset === undefined ? namedZone(zoneText ?? "") : fixedZone(zoneOffset);
  if (offsetText === undefined) return { time: timeOf(local, zone ?? usualZone), nanoseconds, zone: zone ?? usualZone };
  const isUniversal = offsetText.toUpperCase() === "Z";
  const offset = isUniversal ? 0 : parseOffset(offsetText);
  if (offset === undefined) return undefined;
  const time = local - offset;
  return {
    time,
    nanoseconds,
    zone: zone && (isUniversal || zone.offsetAt(time) === offset) ? zone : fixedZone(offset),
  };
}

/** A reading of the clock that is skipped or comes twice counts by the offset from before the change. */
function timeOf(local: number, zone: Zone): number {
  const offsets = [zone.offsetAt(local - 86_400), zone.offsetAt(local + 86_400)] as const;
  return local - (offsets.find((offset) => zone.offsetAt(local - offset) === offset) ?? offsets[0]);
}
