// The environments in which the old files and the new ones are compared.
import { join } from "node:path";
import { applyChanges, type Changes, changesBetween, type ReadonlyEnv } from "../env/env.ts";
import { constantOf, contentsOf, readsOf, type Step, valuesOf } from "./value.ts";

/** Each trial runs the `.envrc` again, which may be slow. */
const MAX_TRIALS = 16;

/** The current environment first. Sample values are paths in `scratch`. */
export function trialsFor(steps: Step[], base: ReadonlyEnv, scratch: string): [title: string, Changes][] {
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
  const addForAll = (state: string, value: (name: string) => string | undefined) =>
    add(
      `${names.join(", ")} ${state}`,
      names.map((name) => [name, value(name)]),
    );
  addForAll("set", sample);
  addForAll("unset", () => undefined);
  addForAll("empty", () => "");
  for (const item of contentsOf(values.flat())) {
    const [name] = item.kind === "compare" ? readsOf(item.left) : [];
    const tested = item.kind === "compare" ? constantOf(item.right) : undefined;
    if (name && tested && names.includes(name)) add(`${name} set to a value that it is tested for`, [[name, tested]]);
  }
  for (const name of names)
    add(`${name} ${base.has(name) ? "unset" : "set"}`, [[name, base.has(name) ? undefined : sample(name)]]);
  return trials;
}
