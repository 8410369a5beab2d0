import { display } from "../display.ts";
import { refuse } from "../errors.ts";
import { STEP } from "../limits.ts";
import type { Value } from "../values.ts";
import { ARRAY, type Builtins, type Call, COUNT, INTEGER, input, optional, required, STRING } from "./call.ts";
import { Generator } from "./generator.ts";
import { joinChecked } from "./text.ts";

const ADJECTIVES = "amber brisk calm dusky early faint gentle hazy icy keen lunar mossy north pale quiet silver";
const NOUNS = "brook cedar dune ember fern grove heron isle lake meadow oak pebble reed shore thicket willow";

export const RANDOM_FUNCTIONS: Builtins = {
  get_random(call) {
    const [start, end] = [required(call, "start", INTEGER), required(call, "end", INTEGER)];
    if (start >= end) refuse("start of get_random must be less than its end");
    if (start < -(2n ** 63n) || end >= 2n ** 63n) refuse("start and end of get_random must fit in 64 bits");
    return start + generatorFor(call).below(end - start, 64n);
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
    return joinChecked(parts.filter(Boolean), optional(call, "separator", STRING) ?? "-");
  },
};

export const RANDOM_FILTERS: Builtins = { shuffle };

function generatorFor({ name, args, context, budget }: Call): Generator {
  const seed = args.has("seed") ? display(args.get("seed")) : undefined;
  budget.spend((100 + (seed?.length ?? 0)) * STEP);
  if (seed === undefined) context.evaluation.preventReplay(`a template calls ${name}`, context.origin);
  return new Generator(seed);
}

function pick(call: Call, items: string[], count: number): string[] {
  call.budget.spend(count * 10 * STEP);
  const generator = generatorFor(call);
  return Array.from({ length: count }, () => items[Number(generator.below(BigInt(items.length), 32n))] as string);
}

/** Each item swaps with one at or before it. As in mise, one draw serves as many swaps as 32 bits can describe. */
function shuffle(call: Call): Value {
  const items = [...input(call, ARRAY)];
  call.budget.spend(items.length * 10 * STEP);
  const generator = generatorFor(call);
  let [draw, outcomes] = [0, 1];
  for (let index = 1; index < items.length; index++) {
    if (outcomes === 1) {
      for (let choices = index + 1; outcomes * choices < 2 ** 32; choices++) outcomes *= choices;
      draw = Number(generator.below(BigInt(outcomes), 32n));
    }
    const other = draw % (index + 1);
    [draw, outcomes] = [Math.floor(draw / (index + 1)), outcomes / (index + 1)];
    [items[index], items[other]] = [items[other], items[index]];
  }
  return items;
}
