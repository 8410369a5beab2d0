// Two branches as one list of steps. A template can choose between values, but it cannot choose to do nothing.
import {
  type Condition,
  choice,
  joined,
  keep,
  readsOf,
  runsCommand,
  type SetStep,
  type Step,
  type Value,
} from "../value.ts";
import type { Scope } from "./scope.ts";

export function mergeBranches(
  when: Condition,
  [yes, yesSteps]: [Scope, Step[]],
  [no, noSteps]: [Scope, Step[]],
  scope: Scope,
): Step[] {
  if ([...yesSteps, ...noSteps].some(({ kind }) => kind !== "set" && kind !== "path")) {
    keep("TOML cannot do this on a condition");
  }
  const [yesSets, noSets] = [yesSteps, noSteps].map((steps) => steps.filter((step) => step.kind === "set")) as [
    SetStep[],
    SetStep[],
  ];
  const tested = readsOf([when]);
  // Each value tests the condition anew, so what it tests is changed last.
  const names = [...new Set([...yesSets, ...noSets].map(({ name }) => name))].sort(
    (a, b) => +tested.includes(a) - +tested.includes(b),
  );
  const isInOrder = [yesSets, noSets].every((sets) => keepsMeaning(sets, names));
  if (!isInOrder || names.filter((name) => tested.includes(name)).length > 1) {
    keep("its branches depend on the order of their assignments");
  }
  const valueIn = (sets: SetStep[], branch: Scope, name: string): Value => {
    const step = sets.find((other) => other.name === name);
    if (step?.value) return step.value;
    if (step || !branch.isSet(name)) keep(`TOML cannot leave ${name} unset on a condition`);
    return [{ kind: "variable", name, whenUnset: "never" }];
  };
  const sets = names.map(
    (name): SetStep => ({
      kind: "set",
      name,
      value: choice(when, valueIn(yesSets, yes, name), valueIn(noSets, no, name)),
    }),
  );
  const paths = mergePaths(when, yesSteps, noSteps, names);
  for (const { entries } of paths) scope.addToPath(entries);
  const helpers = mergeHelpers(when, yes, no, scope, names);
  for (const { name, value } of sets) scope.export(name, value);
  for (const [name, value] of helpers) scope.helpers.set(name, value);
  return [...paths, ...sets];
}

/** Whether a branch's assignments give the same values when made in the order of `names`. */
function keepsMeaning(sets: SetStep[], names: string[]): boolean {
  const sees = (reader: SetStep, { name }: SetStep) =>
    runsCommand(reader.value ?? []) || readsOf(reader.value ?? []).includes(name);
  return sets.every((first, index) =>
    sets.slice(index + 1).every((second) => {
      const isSwapped = names.indexOf(first.name) > names.indexOf(second.name);
      return first.name !== second.name && !(isSwapped && (sees(first, second) || sees(second, first)));
    }),
  );
}

function mergePaths(when: Condition, yesSteps: Step[], noSteps: Step[], assigned: string[]) {
  const [yes = [], no = []] = [yesSteps, noSteps].map((steps) =>
    steps.filter((step) => step.kind === "path").reverse(),
  );
  const [yesEntries = [], noEntries = []] = [yes, no].map((steps) => steps.flatMap(({ entries }) => entries));
  if (yesEntries.length !== noEntries.length) keep("_.path cannot leave a folder out on a condition");
  const all = [...yesEntries, ...noEntries];
  if (all.some((entry) => runsCommand(entry) || readsOf(entry).some((name) => assigned.includes(name)))) {
    keep("its branches depend on the order of their assignments");
  }
  const entries = yesEntries.map((entry, index) => choice(when, entry, noEntries[index] as Value));
  if (yes[0]?.late && readsOf([when]).length > 0) keep("after a venv, mise works out _.path when all else is set");
  return yes.slice(0, 1).map((step) => ({ ...step, entries }));
}

function mergeHelpers(when: Condition, yes: Scope, no: Scope, scope: Scope, assigned: string[]) {
  const names = [...new Set([...yes.helpers.keys(), ...no.helpers.keys()])].filter((name) => !assigned.includes(name));
  const changed = names.filter((name) =>
    [yes, no].some((branch) => branch.helpers.get(name) !== scope.helpers.get(name)),
  );
  return changed.map((name): [string, Value | "lost"] => {
    if ([yes, no].some((branch) => branch.helpers.get(name) === "lost")) return [name, "lost"];
    // Left unset in a branch, it would be empty instead.
    if ([yes, no].some((branch) => !branch.helpers.has(name) && !branch.isSet(name))) return [name, "lost"];
    const value = joined(choice(when, yes.read(name), no.read(name)));
    const isOutdated =
      assigned.length > 0 && (runsCommand(value) || readsOf(value).some((read) => assigned.includes(read)));
    return [name, isOutdated ? "lost" : value];
  });
}
