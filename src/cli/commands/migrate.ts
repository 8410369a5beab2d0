import { basename, dirname, relative, resolve } from "node:path";
import { EnvloomError } from "../../system/errors.ts";
import { isDirectory, physicalPath } from "../../system/files.ts";
import { visible } from "../../system/visible.ts";
import { type Check, checkPlan, type Mismatch } from "../../translate/check.ts";
import { undoMigration, writePlan } from "../../translate/journal.ts";
import { type Plan, planMigration } from "../../translate/plan.ts";
import { formatReport, reportOf } from "../../translate/report.ts";
import type { Command, Invocation } from "../command.ts";

export const command: Command = {
  summary: "Turn an .envrc into a mise.toml that gives the same environment",
  arguments: "[DIR]",
  description:
    "Prints the proposed mise.toml, and on standard error what becomes of each line. Without --write nothing is run " +
    "or written. What TOML cannot express stays in a shorter .envrc.",
  example: "envloom migrate --write",
  loads: true,
  options: {
    write: { description: "Compare the old and the new environment, and write the files if they are equal" },
    undo: { description: "Take back the last --write in DIR" },
    recursive: { short: "r", description: "Include every .envrc below DIR" },
    json: { description: "Print the report as JSON, instead of the TOML" },
  },
  async run(invocation) {
    const { options, output, base, settings } = invocation;
    if (options.write && options.undo)
      throw new EnvloomError("--write and --undo exclude each other", { remedy: "Choose one" });
    const top = folderOf(invocation);
    if (options.undo) return undo(top, invocation);

    const plan = await planMigration(top, options.recursive === true, { base, settings });
    const files = plan.migrations.map(reportOf);
    const changes = plan.migrations.flatMap((migration) => migration.changes);
    if (!options.json) {
      if (!options.write) printProposals(plan, invocation);
      const lines = files.flatMap((file) => formatReport(file, (path) => shown(path, invocation)));
      output.write(`${visible(lines.join("\n"))}\n`, 2);
    }
    const check = options.write && changes.length > 0 ? await checkInterruptibly(plan, invocation) : undefined;
    const written = check !== undefined && !check.mismatch;
    if (written) writePlan(plan, settings);
    for (const warning of [...files.flatMap((file) => file.warnings), ...(check?.warnings ?? [])])
      output.log("warning", warning);
    if (options.json) output.line(JSON.stringify({ files, written, check: check ?? null }, null, 2));
    if (check?.mismatch) throw mismatchError(check.mismatch);
    if (options.write && !check) throw new EnvloomError("nothing can be translated, so nothing was written");
    if (check && !options.json) announce(plan, check, invocation);
  },
};

async function checkInterruptibly(plan: Plan, { base, settings }: Invocation): Promise<Check> {
  const interruption = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => interruption.abort());
  return checkPlan(plan, { base, settings, signal: interruption.signal });
}

function folderOf({ cwd, args }: Invocation): string {
  const given = resolve(cwd, args[0] ?? ".");
  const folder = physicalPath(basename(given) === ".envrc" && !isDirectory(given) ? dirname(given) : given);
  if (!isDirectory(folder))
    throw new EnvloomError(`${args[0]} is not a folder`, { remedy: "Name the folder that holds the .envrc" });
  return folder;
}

function shown(path: string, { cwd }: Invocation): string {
  return relative(cwd, path);
}

function printProposals({ migrations }: Plan, invocation: Invocation): void {
  const proposals = migrations.flatMap(({ target, toml }) => {
    if (toml === undefined) return [];
    return invocation.options.recursive ? `# ==> ${shown(target, invocation)} <==\n${toml}` : toml;
  });
  invocation.output.write(visible(proposals.join("\n")));
}

function mismatchError({ folder, trial, variables, failure, unsteady }: Mismatch): EnvloomError {
  if (unsteady) {
    return new EnvloomError(
      `this gives a new value on every run, so ${variables.join(", ")} cannot be compared. Nothing was written`,
      {
        origin: unsteady,
        remedy: "Note its translation in the preview, migrate without the line, and add that by hand",
      },
    );
  }
  const problem = failure
    ? `the translation does not load (${failure})`
    : `the translation would change ${variables.join(", ")}`;
  return new EnvloomError(`${problem} in ${folder}, ${trial}. Nothing was written`, {
    remedy: "Compare the preview with the .envrc and with the mise files of that folder",
  });
}

function announce({ migrations }: Plan, { trials }: Check, invocation: Invocation): void {
  const say = (text: string) => invocation.output.write(`${visible(text)}\n`, 2);
  say(
    `The old and the new files gave the same environment in ${trials === 1 ? "1 comparison" : `${trials} comparisons`}.`,
  );
  for (const { path, after, backup } of migrations.flatMap(({ changes }) => changes)) {
    const saved = backup ? ` (the old one is ${basename(backup)})` : "";
    say(`${after ? "Wrote and approved" : "Removed"} ${shown(path, invocation)}${saved}`);
  }
  say(`To go back: envloom migrate --undo ${invocation.args[0] ?? ""}`.trimEnd());
}

function undo(top: string, invocation: Invocation): undefined {
  const { options, output, settings } = invocation;
  const undone = undoMigration(top, settings);
  if (options.json) output.line(JSON.stringify({ undone }, null, 2));
  else
    for (const { path, action } of undone)
      output.write(`${visible(`${action === "restored" ? "Restored" : "Removed"} ${shown(path, invocation)}`)}\n`, 2);
}
