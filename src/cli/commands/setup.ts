import { lstatSync, mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { quotePosix } from "../../env/quote.ts";
import { target as fish } from "../../shell/fish.ts";
import { describeError, EnvloomError } from "../../system/errors.ts";
import { removeFile, writeAtomically } from "../../system/files.ts";
import { abbreviateHome, homeFolder } from "../../system/folders.ts";
import { launcherPath, packageFile } from "../../system/package.ts";
import { findProgram } from "../../system/programs.ts";
import type { Command, Invocation } from "../command.ts";
import { currentShell, findHookLines, isEnvloom, readText, STARTUPS, type Startup } from "../startup-files.ts";

const MARK = "# added by envloom setup";

export const command: Command = {
  summary: "Add the hook to your shell's start-up file",
  arguments: "[SHELL]",
  description: "Without SHELL, it is the shell that you are in. Running it again changes nothing.",
  example: "envloom setup --link-direnv",
  options: {
    "link-direnv": { description: "Also link envloom as ~/.local/bin/direnv, for editors and prompts" },
    undo: { description: "Remove the line and the link that setup made" },
    "dry-run": { short: "n", description: "Only say what would be done" },
  },
  survivesBadSettings: true,
  async run(invocation) {
    const { args, options } = invocation;
    const shell = args[0] ?? currentShell(invocation.callerEnv);
    const startup = Object.hasOwn(STARTUPS, shell) ? STARTUPS[shell] : undefined;
    if (options.undo && !args[0]) return undo(invocation, Object.values(STARTUPS));
    if (!startup) {
      throw new EnvloomError(
        shell ? `setup cannot edit the start-up file of ${shell}` : "your shell could not be detected",
        {
          remedy: `Name one of ${Object.keys(STARTUPS).join(", ")}; ${packageFile("docs", "shells.md")} has the line for the others`,
        },
      );
    }
    if (options.undo) return undo(invocation, [startup]);
    addHook(invocation, shell, startup);
    if (options["link-direnv"]) addLink(invocation);
  },
};

function addHook(invocation: Invocation, shell: string, startup: Startup): void {
  const { base, output, options } = invocation;
  const show = (path: string) => abbreviateHome(path, base);
  const lines = findHookLines(startup, base);
  const existing = lines.find(({ tool }) => tool === "envloom");
  if (existing) output.line(`The hook is already in ${show(existing.file)}:${existing.line}.`);
  else {
    const [file] = startup.files(base);
    const quote = (shell === "fish" && fish.dialect?.quote) || quotePosix;
    // npm's scripts and npx put folders on PATH that a new shell will not have.
    const onPath = findProgram("envloom", base);
    const line = startup.line(
      isEnvloom(onPath) && !onPath?.includes("/node_modules/") ? "envloom" : quote(launcherPath()),
    );
    const text = readText(file);
    const edited = `${text}${text === "" || text.endsWith("\n") ? "" : "\n"}${line} ${MARK}\n`;
    save(invocation, file, edited, `Add this line to it yourself: ${line}`);
    output.line(`${options["dry-run"] ? "Would add" : "Added"} to ${show(file)}:\n\n    ${line}\n`);
    if (!options["dry-run"]) output.line("Open a new shell to start using it.");
  }
  for (const { file, line, tool } of lines.filter((other) => other.tool !== "envloom")) {
    const share = tool === "direnv" ? ".envrc files" : "mise's files";
    output.line(
      `${show(file)}:${line} hooks in ${tool}, which keeps ${share}. Remove that line to hand them to envloom.`,
    );
  }
}

function linkPath({ base }: Invocation): string {
  return join(homeFolder(base), ".local", "bin", "direnv");
}

function addLink(invocation: Invocation): void {
  const { base, output, options } = invocation;
  const link = linkPath(invocation);
  const shown = abbreviateHome(link, base);
  if (isEnvloom(link)) output.line(`${shown} is already envloom.`);
  else if (lstatSync(link, { throwIfNoEntry: false })) {
    throw new EnvloomError(`${shown} exists and is not envloom`, { remedy: "Move it away, then run this again" });
  } else if (options["dry-run"]) output.line(`Would link ${shown} to envloom.`);
  else {
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(launcherPath(), link);
    output.line(`Linked ${shown} to envloom.`);
  }
  const first = findProgram("direnv", base);
  if (!isEnvloom(first) && !options["dry-run"])
    output.line(`Put ${dirname(shown)} on PATH${first ? `, before ${dirname(first)}` : ""}.`);
}

function undo(invocation: Invocation, startups: Startup[]): void {
  const { base, output, options } = invocation;
  const done: string[] = [];
  for (const file of startups.flatMap((startup) => startup.files(base))) {
    const lines = readText(file).split("\n");
    const kept = lines.filter((line) => !line.trimEnd().endsWith(MARK));
    if (kept.length === lines.length) continue;
    save(invocation, file, kept.join("\n"), `Remove the line that ends in "${MARK}" yourself`);
    done.push(`the hook from ${abbreviateHome(file, base)}`);
  }
  const link = linkPath(invocation);
  if (isEnvloom(link)) {
    if (!options["dry-run"]) removeFile(link);
    done.push(abbreviateHome(link, base));
  }
  for (const what of done) output.line(`${options["dry-run"] ? "Would remove" : "Removed"} ${what}.`);
  if (done.length === 0) output.line("Nothing that setup made was found.");
}

function save({ options }: Invocation, file: string, text: string, remedy: string): void {
  try {
    if (!options["dry-run"]) writeAtomically(file, text);
  } catch (error) {
    throw new EnvloomError(`the start-up file cannot be written (${describeError(error)})`, { remedy });
  }
}
