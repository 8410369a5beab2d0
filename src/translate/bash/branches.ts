// `if`, `case` and `&&`. A template can choose between values, but it cannot choose to do nothing.
import type { AndOr, Case, If, Statement } from "unbash";
import { piecesOf } from "../../analysis/words.ts";
import {
  type Condition,
  choice,
  inlined,
  joined,
  keep,
  not,
  ROOT,
  readsOf,
  runsCommand,
  type Step,
  same,
  text,
  type Value,
} from "../value.ts";
import { combine, conditionOf, matches } from "./conditions.ts";
import type { Scope } from "./scope.ts";
import { translateCommand, translateList } from "./statements.ts";

type Branch = (scope: Scope) => Step[];
type Arm = { when: (scope: Scope) => Condition; body: Branch };
type SetStep = Extract<Step, { kind: "set" }>;

const listOf =
  (statements: readonly Statement[]): Branch =>
  (scope) =>
    translateList(statements, scope);

export function translateIf(node: If, scope: Scope): Step[] {
  const arms = [node, ...node.elif].map(({ clause, then }) => ({
    when: (inner: Scope) => {
      const [only, ...rest] = clause.commands;
      return only && rest.length === 0 ? conditionOf(only.command, inner) : keep("its condition runs several commands");
    },
    body: listOf(then.commands),
  }));
  return translateArms(arms, node.else && listOf(node.else.commands), scope);
}

export function translateCase(node: Case, scope: Scope): Step[] {
  if (node.items.some(({ terminator = ";;" }) => terminator !== ";;")) keep("one of its cases runs on into the next");
  const last = node.items.at(-1);
  const fallback = last?.pattern.some((word) => word.text === "*") ? last : undefined;
  const arms = node.items
    .filter((item) => item !== fallback)
    .map(({ pattern, body }) => ({
      when: (inner: Scope) =>
        combine(
          "any",
          pattern.map((word) => matches(piecesOf(node.word), piecesOf(word), inner)),
        ),
      body: listOf(body.commands),
    }));
  return translateArms(arms, fallback && listOf(fallback.body.commands), scope);
}

/** `test && a`, `test || a` and `test && a || b`. */
export function translateAndOr(node: AndOr, scope: Scope): Step[] {
  const { commands, operators } = node;
  const action =
    (index: number): Branch =>
    (inner) =>
      translateCommand(commands.at(index) as Statement["command"], inner);
  const isAssignment = (index: number) => {
    const command = commands.at(index);
    return command?.type === "Command" && /^(export)?$/.test(command.name?.text ?? "");
  };
  // Only if `a` cannot fail is `b` an else.
  const hasElse = operators.slice(-2).join() === "&&,||" && isAssignment(-2);
  const end = hasElse ? -2 : -1;
  const when = (inner: Scope) => {
    const condition = conditionOf(
      { ...node, commands: commands.slice(0, end), operators: operators.slice(0, end) },
      inner,
    );
    return operators.at(end) === "&&" ? condition : not(condition);
  };
  return translateArms([{ when, body: action(end) }], hasElse ? action(-1) : undefined, scope);
}

function translateArms(arms: Arm[], otherwise: Branch | undefined, scope: Scope, passed: Condition[] = []): Step[] {
  const [arm, ...rest] = arms;
  if (!arm) return otherwise?.(scope) ?? [];
  const when = arm.when(scope);
  const systems = [...passed, when].map((condition) =>
    condition.kind === "os" && !condition.negated ? condition.is : "",
  );
  if (!otherwise && rest.length === 0 && systems.includes("linux") && systems.includes("macos")) {
    scope.remarks.push("its last branch now serves every other system too");
    return arm.body(scope);
  }
  const [yes, no] = [assuming(when, scope), assuming(not(when), scope)];
  const [yesSteps, noSteps] = [arm.body(yes), translateArms(rest, otherwise, no, [...passed, when])];
  scope.remarks = [...new Set([...yes.remarks, ...no.remarks])];
  if (noSteps.length === 0 && guardsItself(when, yesSteps)) {
    scope.fromFiles = yes.fromFiles;
    if (yesSteps[0]?.kind === "file") scope.exportAnything();
    else scope.addVenv("maybe");
    return yesSteps;
  }
  if (noSteps.length === 0 && yesSteps.length > 0 && yesSteps.every(({ kind }) => kind === "watch")) return yesSteps;
  return merge(when, [yes, yesSteps], [no, noSteps], scope);
}

function assuming(condition: Condition, scope: Scope): Scope {
  const inner = scope.copy();
  inner.isConditional = true;
  const saysSet = (condition.kind === "filled" || condition.kind === "defined") && !condition.negated;
  if (saysSet && !inner.isSet(condition.name)) inner.exported.set(condition.name, "unknown");
  return inner;
}

/** `[ -f .env ] && dotenv`: mise passes over a missing file or venv by itself. */
function guardsItself(when: Condition, [step, ...rest]: Step[]): boolean {
  if (when.kind !== "file" || when.negated || rest.some(({ kind }) => kind !== "watch")) return false;
  if (step?.kind !== "file" && (step?.kind !== "venv" || step.create)) return false;
  const tested = inlined(when.path).map((part) =>
    part.kind === "text" ? text(part.text.replace(/^\/\.\/|\/$/, (cut) => (cut === "/" ? "" : "/"))) : part,
  );
  const endings = step.kind === "file" ? [""] : ["", "/bin", "/bin/activate"];
  return endings.some((ending) =>
    [[], [ROOT, text("/")]].some((start) => same(tested, inlined([...start, ...step.path, text(ending)]))),
  );
}

function merge(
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
