import { refuse } from "../errors.ts";
import { STEP } from "../limits.ts";
import { ARRAY, type Builtins, type Call, COUNT, INTEGER, input, optional, required, STRING } from "./call.ts";

const ADJECTIVES = "amber brisk calm dusky early faint gentle hazy icy keen lunar mossy north pale quiet silver";
const NOUNS = "brook cedar dune ember fern grove heron isle lake meadow oak pebble reed shore thicket willow";

export const RANDOM_FUNCTIONS: Builtins = {
  get_random(call) {
    const [start, end] = [required(call, "start", INTEGER), required(call, "end", INTEGER)];
    if (start >= end) refuse("start of get_random must be less than its end");
    return start + randomBelow(call, end - start);
  },
  choice(call) {
    const count = required(call, "n", COUNT);
    const alphabet = [...required(call, "alphabet", STRING)];
    if (alphabet.length === 0) refuse("alphabet of choice is empty");
    return pick(call, alphabet, count).join("");
  },
  haiku(call) {
    const words = Math.max(1, optional(call, "words", COUNT) ?? 2);
    const digits = pick(call, [..."0123456789"], optional(call, "digits", COUNT) ?? 2).join("");
    const parts = [...pick(call, ADJECTIVES.split(" "), words - 1), ...pick(call, NOUNS.split(" "), 1), digits];
    return parts.filter(Boolean).join(optional(call, "separator", STRING) ?? "-");
  },
};

export const RANDOM_FILTERS: Builtins = {
  shuffle(call) {
    const items = [...input(call, ARRAY)];
    for (let index = 1; index < items.length; index++) {
      const other = Number(randomBelow(call, BigInt(index + 1)));
      [items[index], items[other]] = [items[other], items[index]];
    }
    return items;
  },
};

function pick(call: Call, items: string[], count: number): string[] {
  call.budget.spend(count * STEP);
  return Array.from({ length: count }, () => items[Number(randomBelow(call, BigInt(items.length)))] as string);
}

function randomBelow(call: Call, limit: bigint): bigint {
  if (call.args.has("seed")) refuse(`${call.name} cannot give mise's numbers for a seed`);
  call.context.evaluation.preventReplay(`a template calls ${call.name}`, call.context.origin);
  const { randomBytes } = require("node:crypto") as typeof import("node:crypto");
  return BigInt(`0x${randomBytes(24).toString("hex")}`) % limit;
}
