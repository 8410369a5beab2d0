// Says what becomes of each line. It names variables and commands, and never shows a value.
import { basename } from "node:path";
import { purityOf } from "../analysis/reach.ts";
import { simpleCommand } from "../analysis/syntax.ts";
import { argumentsOf, commandName, literalOf } from "../analysis/words.ts";
import { isIdentifier } from "../env/env.ts";
import type { Verdict } from "./envrc.ts";
import type { Migration } from "./plan.ts";
import { staysInBash } from "./remainder.ts";
import type { Unit } from "./units.ts";
import { asDefault, runsCommand, type Step } from "./value.ts";

export interface LineReport {
  line: number;
  lastLine: number;
  /** Such as `export PORT` or `use flake`. */
  statement: string;
  status: "translated" | "kept";
  reason: string;
}

export interface FileReport {
  envrc: string;
  /** The TOML file that is written, if any. */
  target: string | null;
  outcome: Migration["outcome"];
  backups: string[];
  lines: LineReport[];
  warnings: string[];
}

const KEYWORDS: Record<string, string> = {
  If: "if",
  Case: "case",
  For: "for",
  ArithmeticFor: "for",
  While: "while",
  Function: "function",
  AndOr: "condition",
  Pipeline: "pipeline",
};
const WELL_KNOWN =
  /^(export|unset|source|\.|eval|set|echo|printf|cd|mkdir|alias|local|declare|readonly|return|exit|:)$/;

export function reportOf(migration: Migration): FileReport {
  const { envrc, target, toml, outcome, changes, verdicts, warnings } = migration;
  const lines = verdicts.map((verdict) => {
    const { line, lastLine } = verdict.unit;
    return { line, lastLine, statement: describe(verdict.unit), ...fateOf(verdict, migration) };
  });
  const backups = changes.flatMap(({ backup }) => backup ?? []);
  return { envrc, target: toml === undefined ? null : target, outcome, backups, lines, warnings };
}

function fateOf(verdict: Verdict, { outcome, watches }: Migration): Pick<LineReport, "status" | "reason"> {
  const { kept, shared, steps, remarks, unit } = verdict;
  if (kept && outcome === "removed") return { status: "translated", reason: "the .envrc above applies by itself" };
  if (kept) return { status: "kept", reason: kept };
  if (outcome === "unchanged") return { status: "kept", reason: "nothing else moves" };
  if (outcome !== "removed" && staysInBash(verdict, true)) {
    return {
      status: "kept",
      reason:
        shared === "needed" ? "lines that stay need it; the TOML has its own copy" : "it still applies to the .envrc",
    };
  }
  const results = steps.length > 0 ? steps.map((step) => resultOf(step, watches)) : [whyNoToml(unit, outcome)];
  return { status: "translated", reason: [[...new Set(results)].join(", "), ...remarks].join("; ") };
}

function whyNoToml({ facts }: Unit, outcome: Migration["outcome"]): string {
  const name = facts.calls[0]?.name ?? "";
  if (name.startsWith("source")) return "mise inherits from the folders above";
  if (name.startsWith("use")) return outcome === "removed" ? "the TOML loads by itself" : "it still places the TOML";
  return facts.writes.some(({ exports }) => !exports) ? "written out where it is used" : "it needs nothing in TOML";
}

function resultOf(step: Step, watches: boolean): string {
  switch (step.kind) {
    case "set":
      if (!step.value) return "false, which unsets";
      return runsCommand(step.value)
        ? "a template that runs the command"
        : step.value.some((part) => part.kind === "choice" && !asDefault(part))
          ? "a template with a condition"
          : "a value in [env]";
    case "watch":
      return watches ? "a template that reads the file" : "not needed, as no value comes from a command";
    default:
      return {
        var: "an entry of [vars]",
        require: "required",
        path: "_.path",
        file: "_.file",
        venv: "_.python.venv",
        node: "a tool version",
      }[step.kind];
  }
}

/** An unknown word may be part of a secret, after a stray space say, so only known ones are repeated. */
function describe({ statements: [statement], facts }: Unit): string {
  const command = simpleCommand(statement);
  const writes = facts.writes.filter(({ captured }) => !captured);
  const assigned = writes.filter(({ value }) => value);
  const names = [...new Set((assigned.length > 0 ? assigned : writes).map(({ name }) => name))];
  const list = shortList(names);
  if (!command) return `${KEYWORDS[statement?.command.type ?? ""] ?? "commands"}${list && ` (${list})`}`;
  if (!command.name) return `${list}=`;
  const name = commandName(command) ?? "";
  const dispatched = `${name}_${literalOf(argumentsOf(command)[0] ?? [])}`;
  if (purityOf(name)?.dispatches && purityOf(dispatched)) return dispatched.replace("_", " ");
  const [listName = ""] = name === "path_add" ? [literalOf(argumentsOf(command)[0] ?? [])] : [];
  if (isIdentifier(listName)) return `${name} ${listName}`;
  return purityOf(name) || WELL_KNOWN.test(name) ? `${name} ${list}`.trim() : "command";
}

/** As many names as leave the report's columns in line, and the first in any case. */
function shortList(names: string[]): string {
  const fitting = names.filter((_, index) => index === 0 || names.slice(0, index + 1).join(" ").length <= 24);
  return [...fitting, ...(fitting.length < names.length ? ["..."] : [])].join(" ");
}

/** The report for people. `show` shortens a path. */
export function formatReport({ envrc, target, outcome, lines }: FileReport, show: (path: string) => string): string[] {
  const range = ({ line, lastLine }: LineReport) => (line === lastLine ? `${line}` : `${line}-${lastLine}`);
  const width = (cell: (line: LineReport) => string) => Math.max(0, ...lines.map((line) => cell(line).length));
  const [rangeWidth, statementWidth] = [width(range), width(({ statement }) => statement)];
  const rows = lines.map(
    (line) =>
      `  ${range(line).padStart(rangeWidth)}  ${line.status.padEnd(10)}  ${line.statement.padEnd(statementWidth)}  ${line.reason}`,
  );
  const fate = {
    removed: "is no longer needed",
    stub: "keeps only `use mise`",
    shortened: "keeps the rest",
    unchanged: "stays as it is",
  }[outcome];
  const count = lines.filter(({ status }) => status === "translated").length;
  return [
    `${show(envrc)}${target ? ` -> ${basename(target)}` : ""}`,
    ...rows,
    `  ${count} of ${lines.length} statement${lines.length === 1 ? "" : "s"} translated; the .envrc ${fate}`,
  ];
}
