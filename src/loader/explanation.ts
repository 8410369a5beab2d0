// Where each value of a load came from. Secrets are masked here, so an explanation is safe to show.
import { isListChange } from "../env/diff.ts";
import type { Assignment, Evaluation } from "../evaluation/evaluation.ts";
import { MASK } from "../evaluation/secrets.ts";
import type { Origin } from "../system/errors.ts";
import type { Trust } from "../trust/approvals.ts";
import type { Load } from "./load.ts";
import { replayObstacles } from "./replay.ts";

export interface Source {
  /** `null` is unset. */
  value: string | null;
  /** `null` is the parent shell. */
  origin: Origin | null;
}

export interface VariableExplanation extends Source {
  name: string;
  /** Earlier values, the latest first. */
  overrode: Source[];
  /** For a list such as PATH: each entry with what added it, and each that has gone with what removed it. */
  entries?: Source[];
  removed?: Source[];
}

export interface Explanation {
  files: { path: string; trust: Trust }[];
  error: string | null;
  variables: VariableExplanation[];
  watches: { path: string; exists: boolean; recursive: boolean }[];
  replay: { possible: boolean; cacheSeconds: number | null; obstacles: { reason: string; origin: Origin }[] };
  timings: { label: string; milliseconds: number }[];
}

/** With a `name`, only that variable is explained, even if the project leaves it alone. */
export function explain(result: Load, name?: string): Explanation {
  const { evaluation, files, failure } = result;
  const { secrets, settings, cacheSeconds } = evaluation;
  const byName = new Map<string, Assignment[]>(name === undefined ? [] : [[name, []]]);
  for (const assignment of failure ? [] : evaluation.assignments) {
    if (name !== undefined && assignment.name !== name) continue;
    if (!byName.get(assignment.name)?.push(assignment)) byName.set(assignment.name, [assignment]);
  }
  const watched = [...evaluation.files.watches.values()].filter(
    ({ path, listed }) => listed && !path.startsWith(`${settings.direnvDataFolder}/`),
  );
  const obstacles = replayObstacles(result).map(({ reason, origin }) => ({ reason: secrets.mask(reason), origin }));
  return {
    files: files.map(({ path, trust }) => ({ path, trust })),
    error: failure?.message ?? null,
    variables: [...byName.keys()].sort().map((key) => explainVariable(evaluation, key, byName.get(key) ?? [])),
    watches: [
      ...watched.map(({ path, stats }) => ({ path: secrets.mask(path), exists: Boolean(stats), recursive: false })),
      ...[...evaluation.files.trees].map(([path, [top]]) => ({
        path: secrets.mask(path),
        exists: Boolean(top?.stats),
        recursive: true,
      })),
    ],
    replay: {
      possible: settings.shortcuts && !failure && obstacles.length === 0,
      cacheSeconds: Number.isFinite(cacheSeconds) ? (cacheSeconds as number) : null,
      obstacles,
    },
    timings: [...evaluation.timings].map(([label, milliseconds]) => ({
      label,
      milliseconds: Math.round(milliseconds * 10) / 10,
    })),
  };
}

function explainVariable(
  { options, secrets }: Evaluation,
  name: string,
  assignments: Assignment[],
): VariableExplanation {
  const inherited = options.base.get(name);
  const history: Source[] = [
    ...(inherited === undefined ? [] : [{ value: inherited, origin: null }]),
    ...assignments.map(({ value, origin }) => ({ value: value ?? null, origin })),
  ].map(({ value, origin }) => ({ value: value && (secrets.has(name) ? MASK : secrets.mask(value)), origin }));
  const last = history.at(-1) ?? { value: null, origin: null };
  const isList =
    !secrets.has(name) && isListChange(name, last.value === inherited ? undefined : inherited, last.value ?? undefined);
  return { name, ...last, overrode: history.slice(0, -1).reverse(), ...(isList && traceEntries(history)) };
}

function traceEntries(history: Source[]): { entries: Source[]; removed: Source[] } {
  let entries: Source[] = [];
  const removed: Source[] = [];
  for (const { value, origin } of history) {
    const earlier = entries;
    // From the end, because new entries usually go in front of the old ones that they repeat.
    entries = (value ? value.split(":") : []).reverse().map((entry) => {
      const index = earlier.findLastIndex((known) => known.value === entry);
      return index < 0 ? { value: entry, origin } : (earlier.splice(index, 1)[0] as Source);
    });
    entries.reverse();
    removed.push(...earlier.map((gone) => ({ value: gone.value, origin })));
  }
  return { entries, removed };
}
