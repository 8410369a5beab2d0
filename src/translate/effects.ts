// What a statement can touch, which decides whether two statements may change places.
import type { Call, Facts } from "../analysis/facts.ts";
import { purityOf, unwrap } from "../analysis/reach.ts";
import { steersBash } from "../analysis/shell-variables.ts";
import { literalOf } from "../analysis/words.ts";

export class Effects {
  readonly reads = new Set<string>();
  readonly writes = new Set<string>();
  /** Those of `writes` that it may leave unexported, and those that it may unset. */
  readonly locals = new Set<string>();
  readonly unsets = new Set<string>();
  /** Any exported variable. */
  readsAll = false;
  writesAll = false;
  readsFiles = false;
  changesFiles = false;
  /** It runs bash code that is not in view, which can reach unexported variables too. */
  unknown = false;
  /** It changes the folder or how bash reads the lines after it. */
  derails = false;
  /** It turns `set -a` on or off. */
  exportsAll: boolean | undefined;

  add(other: Effects): this {
    for (const set of ["reads", "writes", "locals", "unsets"] as const)
      for (const name of other[set]) this[set].add(name);
    for (const flag of FLAGS) this[flag] ||= other[flag];
    return this;
  }

  conflictsWith(other: Effects): boolean {
    return this.disturbs(other) || other.disturbs(this);
  }

  private disturbs(other: Effects): boolean {
    if (this.changesFiles && (other.readsFiles || other.changesFiles)) return true;
    if (this.writesAll) return other.readsAll || other.writesAll || other.reads.size + other.writes.size > 0;
    const touches = (name: string) => other.readsAll || other.reads.has(name) || other.writes.has(name);
    return [...this.writes].some(touches);
  }
}

const FLAGS = ["readsAll", "writesAll", "readsFiles", "changesFiles", "unknown", "derails"] as const;
/** They use nothing but their arguments. */
const QUIET =
  /^(:|true|false|echo|printf|pwd|basename|dirname|uname|log_\w+|watch_\w+|expand_path|direnv_version|export_alias|on_leave|envloom_cache)$/;
const LOOKS_FOR_PROGRAM = /^(has|type|which|hash)$/;
const MAKES_FILES = /^(mkdir|touch|ln|chmod|cp|mv|rm)$/;
const DERAILING = /^(cd|pushd|popd|shopt|alias|enable)$/;
/** On some systems there are programs of these names too. */
const RUNS_CODE = /^(source|\.|eval|exec|exit|return|read|command|builtin|trap|getopts|umask|ulimit)$/;

export interface Names {
  isFunction(name: string): boolean;
  isProgram(name: string): boolean;
}

export function effectsOf(facts: Facts, names: Names): Effects {
  const effects = new Effects();
  for (const { name } of facts.reads) effects.reads.add(name);
  for (const { name, value, exports, captured } of facts.writes) {
    if (captured) continue;
    effects.writes.add(name);
    if (!value) effects.reads.add(name);
    if (!exports) effects.locals.add(name);
    else if (value?.length === 0) effects.unsets.add(name);
    effects.derails ||= steersBash(name);
  }
  effects.readsFiles = facts.tests.some(({ operator }) => !/^(-[nz]|[!=]?=)$/.test(operator));
  for (const { name } of facts.tests.flatMap(({ operator, operands }) => namedBy(operator, operands[0])))
    effects.reads.add(name);
  for (const { hidesEffects, what } of facts.oddities) {
    if (hidesEffects) runUnknownCode(effects);
    effects.changesFiles ||= what === "a redirection";
  }
  for (const call of facts.calls.flatMap(unwrap)) addCall(effects, call, names);
  return effects;
}

function namedBy(operator: string | undefined, operand: Call["args"][number] | undefined): { name: string }[] {
  return operator === "-v" ? [{ name: literalOf(operand ?? []) ?? "" }] : [];
}

export function runUnknownCode(effects: Effects): Effects {
  return Object.assign(effects, {
    unknown: true,
    readsAll: true,
    writesAll: true,
    readsFiles: true,
    changesFiles: true,
  });
}

function addCall(effects: Effects, { name, args, captured }: Call, names: Names): void {
  const words = args.map(literalOf);
  const purity = purityOf(name);
  if (names.isFunction(name) || purity?.sources || (name === "printf" && words[0] === "-v")) runUnknownCode(effects);
  else if (QUIET.test(name) || purity?.dispatches || purity?.runsArguments) return;
  else if (LOOKS_FOR_PROGRAM.test(name) || (name === "command" && words[0] === "-v")) effects.reads.add("PATH");
  else if (name === "[" || name === "test") {
    effects.readsFiles ||= words.some((word) => /^-[^nz]$/.test(word ?? ""));
    for (const read of args.flatMap((arg, index) => namedBy(words[index - 1], arg))) effects.reads.add(read.name);
  } else if (MAKES_FILES.test(name)) effects.changesFiles = true;
  else if (name === "set") setOptions(effects, words.join(" "));
  else if (purity) addStdlibCall(effects, name, words);
  else if (captured || (names.isProgram(name) && !RUNS_CODE.test(name) && !DERAILING.test(name))) {
    effects.readsAll = effects.changesFiles = true;
  } else runUnknownCode(effects).derails ||= DERAILING.test(name);
}

function setOptions(effects: Effects, options: string): void {
  const sign = /(?:^| )([-+])(\w*a|o allexport)/.exec(options)?.[1];
  if (sign) effects.exportsAll = sign === "-";
}

function addStdlibCall(effects: Effects, name: string, words: (string | undefined)[]): void {
  const { replayable, reads = [], writes = [], variableArguments } = purityOf(name) ?? {};
  const named = words.slice(0, variableArguments === "all" ? undefined : variableArguments ? 1 : 0);
  for (const variable of [...reads, ...named]) effects.reads.add(variable ?? "");
  for (const variable of [...writes, ...(variableArguments === "first" ? named : [])])
    effects.writes.add(variable ?? "");
  if (name.startsWith("layout_")) effects.reads.add("direnv_layout_dir");
  if (name.startsWith("layout_python")) effects.changesFiles = true;
  if (name === "find_up" || name === "semver_search") effects.readsFiles = true;
  if (!replayable || named.includes(undefined) || /^(dotenv|use_mise|use_envloom)/.test(name)) {
    effects.readsAll = effects.writesAll = effects.readsFiles = true;
    effects.changesFiles ||= !replayable;
  }
}
