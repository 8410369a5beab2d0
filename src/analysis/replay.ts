// Proves that running the scripts again would give the same result, as long as the noted inputs stay the same.
import { dirname } from "node:path";
import { isIdentifier } from "../env/env.ts";
import type { Evaluation } from "../evaluation/evaluation.ts";
import { decodeText } from "../formats/text.ts";
import type { Call, Place, Test } from "./facts.ts";
import type { Script } from "./index.ts";
import { type Code, codeOf, purityOf, reachableCode, unwrap } from "./reach.ts";
import { isSetByBash, isVolatile, steersBash } from "./shell-variables.ts";
import { isPlainSource, sourceTargets } from "./sourced.ts";
import { type BracketTest, parseBracketTest } from "./tests.ts";
import { possibleValues, type Surroundings } from "./values.ts";
import { literalOf, type Piece } from "./words.ts";

const PLAIN_BUILTINS = /^(:|true|false|return|exit|shift|break|continue)$/;
const PLAIN_OPTIONS = /^( [-+]([aeuE]+|[aeuE]*o (pipefail|errexit|nounset|allexport)))+$/;
/** The stdlib is made of these, so a function that replaces one runs without being called. */
const REPLACEABLE =
  /^(_*envloom.*|command_not_found_handle|[:.[]|builtin|cd|command|declare|echo|eval|exec|exit|export|local|popd|printf|pushd|pwd|read|return|set|shift|shopt|source|test|trap|true|type|unset)$/;
const LOCALE = ["LANG", "LC_ALL", "LC_COLLATE", "LC_CTYPE"];

export class ReplayProof {
  private readonly code: Code[];
  private readonly functions: Set<string>;
  private readonly surroundings: Surroundings;
  private obstacles: { reason: string; position: number }[] = [];

  constructor(
    private readonly evaluation: Evaluation,
    private readonly scripts: readonly Script[],
  ) {
    const distinct = scripts.filter(
      (script, index) => scripts.findIndex(({ path, text }) => path === script.path && text === script.text) === index,
    );
    const tops = distinct.map(({ path, text }) => ({
      ...codeOf(path, text),
      repeats: scripts.filter((script) => script.path === path).length > 1,
    }));
    this.code = reachableCode(tops, (name) => REPLACEABLE.test(name));
    this.functions = new Set(this.code.flatMap(({ facts }) => facts.functions.map(({ name }) => name)));
    this.surroundings = {
      folders: [...new Set(scripts.filter(({ role }) => role !== "library").map(({ path }) => dirname(path)))],
      writes: this.code.flatMap(({ facts, repeats }) =>
        facts.writes.map((write) => ({ ...write, inLoop: write.inLoop || repeats })),
      ),
      outside: (name) => this.valuesFromOutside(name),
    };
  }

  check(): void {
    for (const code of this.code) {
      const { facts, file, syntax } = code;
      this.obstacles = [];
      if (syntax.fault) this.evaluation.preventReplay("it cannot be parsed", { file, line: syntax.fault.line });
      for (const oddity of facts.oddities) this.refuse(`it uses ${oddity.what}`, oddity);
      for (const read of facts.reads) this.read(read.name, read);
      for (const write of facts.writes) this.write(write.name, write);
      for (const word of facts.argumentWords) this.checkWildcards(word.pieces, word);
      for (const test of facts.tests) this.test(test);
      for (const call of facts.calls.flatMap(unwrap)) this.call(call);
      if (facts.matchesPatterns) for (const name of LOCALE) this.evaluation.inputNames.add(name);
      for (const { reason, position } of this.obstacles.sort((a, b) => a.position - b.position)) {
        this.evaluation.preventReplay(reason, { file, line: syntax.lineAt(position) });
      }
    }
  }

  private refuse(reason: string, { position }: Place): void {
    const isNew = !this.obstacles.some((other) => other.position === position && other.reason === reason);
    if (isNew) this.obstacles.push({ reason, position });
  }

  private read(name: string, place: Place): void {
    if (isVolatile(name)) this.refuse(`it reads $${name}`, place);
    else if (!isSetByBash(name)) this.evaluation.inputNames.add(name);
  }

  private write(name: string, place: Place): void {
    if (steersBash(name) || isVolatile(name)) this.refuse(`it sets ${name}`, place);
    else this.evaluation.inputNames.add(name);
  }

  /** An unquoted expansion is matched against file names too, if its value holds a wildcard. */
  private checkWildcards(pieces: readonly Piece[], place: Place, special = /[*?[(]/): void {
    for (const piece of pieces) {
      if (piece.kind === "wildcard") this.refuse("it matches file names with a wildcard", place);
      if (!("quoted" in piece) || piece.quoted) continue;
      const values = possibleValues([piece], this.surroundings);
      if (values && !values.some((value) => special.test(value))) continue;
      this.refuse(`an unquoted ${piece.kind === "variable" ? `$${piece.name}` : "$(...)"} may match file names`, place);
    }
  }

  private call(call: Call): void {
    const { name, args, captured } = call;
    const purity = purityOf(name);
    if (this.evaluation.options.base.has(`BASH_FUNC_${name}%%`)) this.refuse(`the shell exports ${name}`, call);
    else if (purity?.replayable) this.stdlibCall(call);
    else if (name === "[" || name === "test") this.bracketTest(parseBracketTest(name, args), call);
    else if (isPlainSource(call)) this.source(call);
    else if (captured && /^(base|dir)name$/.test(name)) this.read("PATH", call);
    else {
      const options = args.map((arg) => ` ${literalOf(arg) ?? "$"}`).join("");
      const isPlain =
        name === "set"
          ? PLAIN_OPTIONS.test(options)
          : name === "pwd"
            ? captured && !options
            : PLAIN_BUILTINS.test(name);
      if (!isPlain && !this.isSurelyOwn(name)) this.refuse(`it runs ${name.replace(/^(use|layout)_/, "$1 ")}`, call);
    }
  }

  /** Whether the name means a function of the scripts, and not the command that it would replace once defined. */
  private isSurelyOwn(name: string): boolean {
    return this.functions.has(name) && !REPLACEABLE.test(name) && this.code.every((code) => isDefinedFirst(code, name));
  }

  private stdlibCall(call: Call): void {
    const { reads = [], writes = [], variableArguments, prints } = purityOf(call.name) ?? {};
    if (prints && !call.captured) this.refuse(`it prints the result of ${call.name}`, call);
    for (const name of [...reads, ...writes, ...helpersOf(call.name)]) this.read(name, call);
    for (const word of call.args.slice(0, variableArguments === "all" ? undefined : variableArguments ? 1 : 0)) {
      const name = literalOf(word) ?? "";
      if (isIdentifier(name)) this.write(name, call);
      else this.refuse(`${call.name} is given a computed name`, call);
    }
  }

  private source(call: Call): void {
    if (!possibleValues(call.args[0] ?? [], this.surroundings)) this.refuse("it sources a computed path", call);
    this.read("PATH", call);
    for (const path of sourceTargets(call, this.surroundings, { isFile: () => false })) {
      if (this.scripts.some((script) => script.path === path)) this.evaluation.files.dependOn(path, "content");
      else if (this.evaluation.files.dependOn(path, "existence"))
        this.refuse("it sources a file without source_env", call);
    }
  }

  private bracketTest(test: BracketTest | undefined, place: Place): void {
    if (!test) this.refuse("it has a test whose meaning depends on its values", place);
    else if ("alternatives" in test) for (const inner of test.alternatives) this.bracketTest(inner, place);
    else {
      // Splitting could turn a value into operators.
      for (const operand of test.operands) this.checkWildcards(operand, place, /[\s*?[(]/);
      this.test({ ...place, ...test });
    }
  }

  private test(test: Test): void {
    const { operator, operands } = test;
    if (/^(-[nz]|[!=]?=|=~|[<>])$/.test(operator)) return;
    const known = operands.map((operand) => possibleValues(operand, this.surroundings));
    const values = known.flatMap((list) => list ?? []);
    if (known.includes(undefined)) this.refuse(`what ${operator} tests is known only when it runs`, test);
    else if (/^-([efds]|[no]t)$/.test(operator)) for (const path of values) this.dependOnFile(path, test);
    else if (operator === "-v" && values.every(isIdentifier)) for (const name of values) this.read(name, test);
    // Bash evaluates anything but a number as arithmetic, which can read any variable.
    else if (!/^-(eq|ne|[lg][te])$/.test(operator) || !values.every((value) => /^(-?\d+)?$/.test(value))) {
      this.refuse(`it tests with ${operator}`, test);
    }
  }

  private dependOnFile(name: string, test: Test): void {
    if (name === "") return;
    const { files, startedAt } = this.evaluation;
    for (const path of name.startsWith("/") ? [name] : this.surroundings.folders.map((folder) => `${folder}/${name}`)) {
      const stats = files.dependOn(path, "existence");
      if (!stats || test.operator === "-e") continue;
      files.dependOn(path, "content");
      if (stats.ctimeMs > startedAt + 1) this.refuse("a file that it tests changed during the load", test);
    }
  }

  /** What a variable can hold by the doing of the parent shell, the TOML, the stdlib or a `.env` file. */
  private valuesFromOutside(name: string): string[] | undefined {
    const { assignments, files, options } = this.evaluation;
    for (const call of this.code.flatMap(({ facts }) => facts.calls.flatMap(unwrap))) {
      const { writes, variableArguments } = purityOf(call.name) ?? {};
      if (writes?.includes(name) || (variableArguments === "first" && literalOf(call.args[0] ?? []) === name))
        return undefined;
      if (!call.name.startsWith("dotenv")) continue;
      const assigns = new RegExp(`\\b${name}\\s*[=:]`);
      for (const [path, bytes] of files.contents) {
        const isScript = this.scripts.some((script) => script.path === path);
        if (bytes && !isScript && assigns.test(decodeText(bytes, path))) return undefined;
      }
    }
    const assigned = assignments.filter((assignment) => assignment.name === name).map(({ value }) => value ?? "");
    return [options.base.get(name) ?? "", ...assigned];
  }
}

/** The variables read by the stdlib functions that `name` calls in turn. */
function helpersOf(name: string, seen = new Set<string>()): string[] {
  seen.add(name);
  const callees = purityOf(name)?.calls?.filter((callee) => !seen.has(callee)) ?? [];
  return callees.flatMap((callee) => [...(purityOf(callee)?.reads ?? []), ...helpersOf(callee, seen)]);
}

/** A definition under a condition, or below a call, may leave the name to a program. */
function isDefinedFirst({ facts, syntax }: Code, name: string): boolean {
  const firstCall = facts.calls.flatMap(unwrap).find((call) => call.name === name)?.position ?? Infinity;
  const definition = facts.functions.find((other) => other.name === name);
  const isAtTop = syntax.statements.some(
    ({ command }) => command.type === "Function" && command.body === definition?.body,
  );
  return !definition || (isAtTop && definition.body.pos < firstCall);
}
