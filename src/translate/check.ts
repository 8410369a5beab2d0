// Loads the old files and the new ones, and insists on the same environment.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, posix } from "node:path";
import { applyChanges, type Changes, changesBetween, type ReadonlyEnv } from "../env/env.ts";
import { discover, type Load, type LoadOptions, load } from "../loader/load.ts";
import { EnvloomError } from "../system/errors.ts";
import { trustOf } from "../trust/approvals.ts";
import { PREFIX_VARIABLES } from "./bash/runtimes.ts";
import type { Options, Plan } from "./plan.ts";
import { constantOf, contentsOf, readsOf, type Step, valuesOf } from "./value.ts";

/** Each trial runs the `.envrc` again, which may be slow. */
const MAX_TRIALS = 16;

export interface Mismatch {
  folder: string;
  /** Such as "with CI unset". */
  trial: string;
  variables: string[];
  /** Why the new files did not load at all. */
  failure?: string;
}

export interface Check {
  /** How many environments were compared. */
  trials: number;
  mismatch: Mismatch | undefined;
  warnings: string[];
}

export async function checkPlan(plan: Plan, options: Options): Promise<Check> {
  await requireApproval(plan, options);
  const waived = new Set(
    plan.migrations.flatMap(({ verdicts }) => verdicts.flatMap(({ steps }) => steps.flatMap(waivedBy))),
  );
  const check: Check = { trials: 0, mismatch: undefined, warnings: [] };
  // A script may well create a folder that a variable names.
  const scratch = mkdtempSync(join(tmpdir(), "envloom-migrate-"));
  try {
    const subjects = [
      ...plan.migrations.map(({ envrc, verdicts }) => ({
        folder: dirname(envrc),
        steps: verdicts.flatMap(({ steps }) => steps),
      })),
      ...plan.bystanders.map((folder) => ({ folder, steps: [] })),
    ];
    for (const { folder, steps } of subjects) {
      for (const [trial, changes] of trialsFor(steps, options.base, scratch)) {
        const shared = { ...options, cwd: folder, base: applyChanges(options.base, changes), attached: false };
        const before = await loadUnlessInterrupted(shared);
        if (before.failure && changes.size === 0 && steps.length > 0) throw before.failure;
        if (before.failure || before.files.some(({ kind, trust }) => kind === "envrc" && trust !== "allowed")) {
          if (changes.size === 0) check.warnings.push(`${folder} was not checked, because its .envrc does not load`);
          continue;
        }
        const after = await loadUnlessInterrupted({ ...shared, overlay: plan.overlay });
        check.trials++;
        const failure = failureOf(after, before, steps);
        const variables = failure
          ? []
          : differences(before.evaluation.env, after.evaluation.env).filter((name) => !waived.has(name));
        if (failure || variables.length > 0) return { ...check, mismatch: { folder, trial, variables, failure } };
      }
    }
    return check;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function loadUnlessInterrupted(options: LoadOptions): Promise<Load> {
  const result = await load(options);
  if (options.signal?.aborted) throw new EnvloomError("the check was interrupted, and nothing was written");
  return result;
}

/** The new files count as approved, so they must hold nothing that the user has not approved. */
async function requireApproval(plan: Plan, options: Options): Promise<void> {
  for (const { envrc, changes } of plan.migrations) {
    const found = changes.length > 0 ? await discover({ ...options, cwd: dirname(envrc), attached: false }) : [];
    for (const { path, before } of changes) {
      const file = found.find((other) => other.path === path && before?.equals(other.bytes));
      if (!before || (file?.trust ?? trustOf(options.settings, path, before)) === "allowed") continue;
      const reason = path === envrc ? "--write runs it" : "--write would approve it along with the translation";
      throw new EnvloomError(`${path} is blocked, and ${reason}`, {
        remedy: `Read it, then run \`envloom allow ${path}\``,
      });
    }
  }
}

/** Differences that the report announces. */
function waivedBy(step: Step): string[] {
  if (step.kind === "node") return PREFIX_VARIABLES;
  return step.kind === "venv" && !step.create ? ["PS1", "VIRTUAL_ENV_PROMPT"] : [];
}

function trialsFor(steps: Step[], base: ReadonlyEnv, scratch: string): [title: string, Changes][] {
  const values = steps.flatMap(valuesOf);
  const named = steps.flatMap((step) =>
    step.kind === "file" ? step.reads : step.kind === "require" ? [step.name] : [],
  );
  const names = [...new Set([...values.flatMap(readsOf), ...named])].filter(
    (name) => name !== "HOME" && name !== "PATH",
  );
  // The dollar sign shows a value that is expanded twice.
  const sample = (name: string) => join(scratch, `${name}$HOME`);
  const trials: [string, Changes][] = [["in the current environment", new Map()]];
  const add = (title: string, entries: (readonly [string, string | undefined])[]) => {
    const changes = changesBetween(base, applyChanges(base, new Map(entries)));
    const isNew = trials.every(([, other]) => JSON.stringify([...other]) !== JSON.stringify([...changes]));
    if (isNew && trials.length < MAX_TRIALS) trials.push([`with ${title}`, changes]);
  };
  add(
    `${names.join(", ")} set`,
    names.map((name) => [name, sample(name)]),
  );
  add(
    `${names.join(", ")} unset`,
    names.map((name) => [name, undefined]),
  );
  add(
    `${names.join(", ")} empty`,
    names.map((name) => [name, ""]),
  );
  for (const item of contentsOf(values.flat())) {
    const [name] = item.kind === "compare" ? readsOf(item.left) : [];
    const tested = item.kind === "compare" ? constantOf(item.right) : undefined;
    if (name && tested && names.includes(name)) add(`${name} set to a value that it is tested for`, [[name, tested]]);
  }
  for (const name of names)
    add(`${name} ${base.has(name) ? "unset" : "set"}`, [[name, base.has(name) ? undefined : sample(name)]]);
  return trials;
}

function failureOf(after: Load, before: Load, steps: Step[]): string | undefined {
  // The reason may quote a value.
  if (after.failure)
    return after.failure.origin
      ? `line ${after.failure.origin.line ?? 1} of ${after.failure.origin.file} fails`
      : "it fails";
  const met = steps.flatMap((step) =>
    step.kind === "require" && before.evaluation.env.get(step.name) ? [step.name] : [],
  );
  const refused = met.find((name) =>
    after.evaluation.unmet.some(({ reason }) => new RegExp(`\\b${name}\\b`).test(reason)),
  );
  return refused && `${refused} does not count as set`;
}

function differences(before: ReadonlyEnv, after: ReadonlyEnv): string[] {
  // mise drops repeated entries and spare slashes, which change nothing about what is found.
  const search = (env: ReadonlyEnv) =>
    [
      ...new Set(
        env
          .get("PATH")
          ?.split(":")
          .map((entry) => posix.join(entry, "x")),
      ),
    ].join(":");
  return [...changesBetween(before, after).keys()].filter(
    (name) => name !== "PATH" || search(before) !== search(after),
  );
}
