// Lays steps out in [env] tables. A table holds each key once, and runs all its `_.` keys at the first one's place.
import {
  contentsOf,
  isSteady,
  isTooLarge,
  joined,
  readsOf,
  runsCommand,
  type SetStep,
  type Step,
  type Value,
  valuesOf,
} from "../value.ts";

export interface Entry {
  /** Several only for `_.path` and `_.file`, and none for a comment by itself. */
  steps: Step[];
  above: string[];
  beside: string | undefined;
  /** For a `_.path` that joins several lines: what each of them said. */
  parts?: Entry[];
  /** A value that is replaced before anything reads it. It is written as a comment. */
  overwritten?: SetStep;
}

export function onlyComments({ above, beside }: { above: string[]; beside?: string | undefined }): Entry {
  return { steps: [], above: beside ? [...above, beside] : above, beside: undefined };
}

/** What an entry leaves behind when it moves: the empty line that started its paragraph. */
export function gapOf({ above }: Entry): Entry {
  return onlyComments({ above: above.filter((line) => !line) });
}

export function toTables(entries: readonly Entry[]): Entry[][] {
  const tables: Entry[][] = [[]];
  for (const entry of joinPaths(dropOverwritten(entries))) {
    const table = tables.at(-1) as Entry[];
    const last = table.findLast(({ steps }) => steps.length > 0);
    if (last && keyOf(entry) === "_.file" && keyOf(last) === "_.file" && entry.above.length === 0 && !entry.beside) {
      last.steps = [...last.steps, ...entry.steps];
    } else if (table.some((other) => clash(other, entry))) tables.push([entry]);
    else if (isPinned(entry) && table.some(isDirective)) {
      // Earlier directives would pull it up to them, but they mean the same further down.
      const moved = table
        .filter(isDirective)
        .map((other) => (other.above.some(Boolean) ? { ...other, above: ["", ...other.above] } : other));
      tables[tables.length - 1] = [
        ...table.map((other) => (isDirective(other) ? gapOf(other) : other)),
        ...moved,
        entry,
      ];
    } else table.push(entry);
  }
  return withVenvBesideItsPath(tables).filter((table) => table.length > 0);
}

/** The entries that go in front of a venv are easier to understand next to it. Its own place makes no difference. */
function withVenvBesideItsPath(tables: Entry[][]): Entry[][] {
  const venv = tables.flat().find(({ steps }) => steps[0]?.kind === "venv");
  const path = tables.flat().find(({ steps: [step] }) => step?.kind === "path" && step.late);
  if (!venv || !path || tables.some((table) => table.includes(venv) && table.includes(path))) return tables;
  return tables.map((table) =>
    table.flatMap((entry) => (entry === venv ? [] : entry === path ? [venv, path] : [entry])),
  );
}

export function keyOf({ steps: [step] }: Entry): string | undefined {
  if (!step) return undefined;
  return "name" in step ? step.name : step.kind === "venv" ? "_.python.venv" : `_.${step.kind}`;
}

function isDirective(entry: Entry): boolean {
  return keyOf(entry)?.startsWith("_.") ?? false;
}

/** A directive whose meaning depends on its place among the values. */
function isPinned({ steps }: Entry): boolean {
  return steps.some((step) => step.kind === "file" || (step.kind === "path" && !step.entries.every(isSteady)));
}

function clash(earlier: Entry, later: Entry): boolean {
  return (keyOf(later) !== undefined && keyOf(earlier) === keyOf(later)) || (isPinned(earlier) && isPinned(later));
}

/** mise keeps the order of a list, where each `PATH_add` goes in front: so one list, last line first. */
function joinPaths(entries: readonly Entry[]): Entry[] {
  const kindOf = ({ steps: [step] }: Entry) => (step?.kind === "path" ? `late: ${step.late}` : undefined);
  return entries.flatMap((entry) => {
    if (!kindOf(entry)) return [{ ...entry }];
    const group = entries.filter((other) => kindOf(other) === kindOf(entry));
    if (entry !== (group.some(isPinned) ? group.at(-1) : group[0])) return [];
    const parts = group.toReversed();
    const steps = parts.flatMap((part) => part.steps);
    const hasOwnComments = group.some(({ above, beside }, index) => beside || (index > 0 && above.some(Boolean)));
    if (group.length > 1 && hasOwnComments)
      return [{ steps, above: entry.above.filter((line) => !line), beside: undefined, parts }];
    return [{ ...(group[0] as Entry), steps }];
  });
}

/** A value that the next one builds on becomes part of that, and one that it replaces a comment. Each saves a table. */
function dropOverwritten(entries: readonly Entry[]): Entry[] {
  const result = entries.map((entry) => ({ ...entry }));
  result.forEach((entry, index) => {
    const [step] = entry.steps;
    if (step?.kind !== "set" || !step.value || runsCommand(step.value) || isTooLarge(step.value)) return;
    const names = [step.name, ...readsOf(step.value).filter((name) => name !== "HOME")];
    const next = result
      .slice(index + 1)
      .find(({ steps: [other] }) => other && names.some((name) => involves(other, name)));
    const [later] = next?.steps ?? [];
    if (next && later?.kind === "set" && later.name === step.name && buildsOn(later.value ?? [], step.name)) {
      next.steps = [{ ...later, value: substituted(later.value ?? [], step.name, step.value) }];
      result[index] = onlyComments(entry);
    } else if (namesVenv(step.name, later)) result[index] = onlyComments(entry);
    else if (replaces(later, step.name)) result[index] = { ...entry, steps: [], overwritten: step };
  });
  return result;
}

function replaces(later: Step | undefined, name: string): boolean {
  if (later?.kind !== "set" || later.name !== name) return false;
  return !runsCommand(later.value ?? []) && !readsOf(later.value ?? []).includes(name);
}

/** A VIRTUAL_ENV that told `layout python` its folder is set by the venv itself. */
function namesVenv(name: string, later: Step | undefined): boolean {
  return name === "VIRTUAL_ENV" && later?.kind === "venv" && later.create !== undefined;
}

/** Whether the value uses the variable, and only as a plain `$NAME`. */
function buildsOn(value: Value, name: string): boolean {
  const tested = contentsOf(value).flatMap((part) => (part.kind === "choice" ? readsOf([part.when]) : []));
  return (
    readsOf(value).includes(name) && !tested.includes(name) && !contentsOf(value).some(({ kind }) => kind === "output")
  );
}

function involves(step: Step, name: string): boolean {
  if (
    step.kind === "file" ||
    (step.kind === "venv" && name === "VIRTUAL_ENV") ||
    ("name" in step && step.name === name)
  )
    return true;
  return valuesOf(step).some((value) => runsCommand(value) || readsOf(value).includes(name));
}

function substituted(value: Value, name: string, by: Value): Value {
  const parts = value.flatMap((part): Value => {
    if (part.kind === "choice")
      return [{ ...part, yes: substituted(part.yes, name, by), no: substituted(part.no, name, by) }];
    return part.kind === "variable" && part.name === name ? by : [part];
  });
  return joined(parts);
}
