import { isDirectory, isFile, readBytes } from "../../system/files.ts";
import { refuse } from "../errors.ts";

/** A time zone. Times are seconds since 1970, and offsets are seconds east of Greenwich. */
export interface Zone {
  /** Its IANA name; none for a bare offset. */
  name: string | undefined;
  offsetAt(time: number): number;
}

const ZONE_FILES = "/usr/share/zoneinfo";

export const UTC: Zone = { name: "UTC", offsetAt: () => 0 };

export function fixedZone(offset: number): Zone {
  return offset === 0 ? UTC : { name: undefined, offsetAt: () => offset };
}

/** `+02`, `-0530` or `+05:30:15`. */
export function parseOffset(text: string): number | undefined {
  const [, sign, hours, minutes = 0, seconds = 0] =
    /^([-+])([01]\d|2[0-5])(?::?([0-5]\d)(?::?([0-5]\d))?)?$/.exec(text) ?? [];
  return sign ? (sign === "-" ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) : undefined;
}

/** With as many `parts` of hours, minutes and seconds as asked for, and more where they are not zero. */
export function formatOffset(offset: number, separator: string, parts: number): string {
  const size = Math.abs(offset);
  const numbers = [Math.floor(size / 3600), Math.floor(size / 60) % 60, size % 60];
  while (numbers.length > parts && numbers.at(-1) === 0) numbers.pop();
  return (offset < 0 ? "-" : "+") + numbers.map((number) => String(number).padStart(2, "0")).join(separator);
}

const named = new Map<string, Zone>([["UTC", UTC]]);

export function namedZone(name: string): Zone | undefined {
  if (named.has(name) || !/^[A-Za-z][\w+/-]*$/.test(name)) return named.get(name);
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
  } catch {
    return undefined;
  }
  // Intl corrects the case of a name, but it also puts older names in the place of current ones.
  const known = format.resolvedOptions().timeZone;
  const isKnownName = known.toLowerCase() === name.toLowerCase();
  if (!isKnownName && isDirectory(ZONE_FILES) && !isFile(`${ZONE_FILES}/${name}`)) return undefined;
  const zone: Zone = {
    name: isKnownName ? known : name,
    offsetAt: (time) => parseOffset(format.format(time * 1000).replace(/.*GMT/, "")) ?? 0,
  };
  named.set(name, zone);
  return zone;
}

/** `CET`, say. Intl knows few of these, so they come from the system's TZif file (RFC 8536). */
export function abbreviationAt(zone: Zone, time: number): string {
  const offset = zone.offsetAt(time);
  if (zone === UTC || !zone.name) return zone.name ?? formatOffset(offset, ":", 1);
  const file = readBytes(`${ZONE_FILES}/${zone.name}`);
  const header = file?.indexOf("TZif", 44) ?? -1;
  if (!file || header < 0) refuse("%Z needs the system's time zone files", "Install tzdata, or use %z");
  const [changeCount, typeCount] = [file.readUInt32BE(header + 32), file.readUInt32BE(header + 36)];
  const changes = header + 44;
  const types = changes + changeCount * 9;
  const past = [0];
  for (let index = 0; index < changeCount && file.readBigInt64BE(changes + index * 8) <= time; index++) {
    past.push(file.readUInt8(changes + changeCount * 8 + index));
  }
  // Past the last listed change a yearly rule takes over, which goes on using the latest types.
  const type = past.findLast((index) => file.readInt32BE(types + index * 6) === offset);
  if (type === undefined) refuse("%Z finds no abbreviation in the system's time zone files", "Use %z");
  const start = types + typeCount * 6 + file.readUInt8(types + type * 6 + 5);
  return file.toString("latin1", start, file.indexOf(0, start));
}
