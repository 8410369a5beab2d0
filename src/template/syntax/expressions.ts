import type { Operator } from "../operators.ts";
import { isKey, type Value } from "../values.ts";
import { Cursor } from "./cursor.ts";
import type { Arguments, BuiltinKind, Call, ComponentCall, Entry, Expression, Loop, Spread, Template } from "./tree.ts";

const LOOKUP_LEVEL = 9;

/** How tightly each operator binds, from rows with the loosest first. nunjucks parses `or` and `and`, looser still. */
export function operatorLevels(rows: string[]): Map<string, number> {
  const levels = rows.flatMap((row, level) => row.split(" ").map((operator) => [operator, level] as const));
  return new Map([...levels, ...["[", "?[", ".", "?."].map((operator) => [operator, LOOKUP_LEVEL] as const)]);
}

const LEVELS = operatorLevels(["not in is", "== != < <= > >=", "+ -", "* / // % ~", "**", "|"]);
const CONSTANTS = new Map<string, Value>(
  Object.entries({ true: true, True: true, false: false, False: false, none: null, None: null, null: null }),
);
const RESERVED = ["and", "or", "not", "is", "in", "loop", "self", "break", "continue"];
const NONE: Expression = { typename: "Literal", value: null };

export class ExpressionParser extends Cursor {
  protected readonly calls: Template["calls"] = [];
  protected readonly levels = LEVELS;

  protected override parseExpression(): Expression {
    return this.nested(() => {
      const body = this.parseOr();
      if (!this.skipSymbol("if")) return body;
      const cond = this.parseExpression();
      this.needWord("else");
      return { typename: "InlineIf", cond, body, else_: this.parseExpression() };
    });
  }

  protected override parseNot(): Expression {
    return this.parseOperators(0);
  }

  private parseOperators(loosest: number): Expression {
    let node = this.parseOperand();
    for (;;) {
      const { type, value } = this.peekToken();
      const level = type === "operator" || type === "symbol" ? this.levels.get(value) : undefined;
      if (level === undefined || level < loosest) return node;
      this.nextToken();
      node = level === LOOKUP_LEVEL ? this.parseLookup(node, value) : this.parseInfix(node, value, level);
    }
  }

  private parseInfix(left: Expression, operator: string, level: number): Expression {
    if (operator === "|") return this.parseFilterCall(left);
    if (operator === "is") {
      const negated = this.skipSymbol("not");
      const test: Expression = { typename: "Test", target: left, ...this.parseBuiltin("Test", this.needName()) };
      return negated ? { typename: "Not", target: test } : test;
    }
    if (operator === "not") {
      this.needWord("in");
      return { typename: "Not", target: this.parseInfix(left, "in", level) };
    }
    const right = this.nested(() => this.parseOperators(operator === "**" ? level : level + 1));
    return { typename: "Binary", operator: operator as Operator, left, right };
  }

  protected parseLookup(target: Expression, operator: string): Expression {
    const optional = operator.startsWith("?");
    if (operator.endsWith(".")) return { typename: "Field", target, name: this.needName(), optional };
    const index = this.sees(":") ? NONE : this.parseExpression();
    const bounds = [index];
    while (bounds.length < 3 && this.take(":")) {
      bounds.push(this.sees(":") || this.sees("]") ? NONE : this.parseExpression());
    }
    this.need("]");
    return bounds.length > 1
      ? { typename: "Slice", target, bounds, optional }
      : { typename: "Index", target, index, optional };
  }

  protected parseOperand(): Expression {
    if (this.skipSymbol("not")) return { typename: "Not", target: this.nested(() => this.parseOperators(0)) };
    if (this.take("-")) return { typename: "Neg", target: this.nested(() => this.parseOperators(LOOKUP_LEVEL)) };
    if (this.take("[")) return this.parseArray();
    if (this.take("{")) return { typename: "Map", entries: this.commaSeparated("}", () => this.parseEntry()) };
    if (this.take("<")) return this.parseComponentCall("/", ">");
    if (this.take("(")) return this.parseEnclosed(")");
    const value = this.parseLiteral();
    if (value !== undefined) return { typename: "Literal", value };
    if (this.peekToken().type !== "symbol") this.fail("expected a value");
    const name = this.needName();
    if (!this.sees("(")) return { typename: "Symbol", value: name };
    return { typename: "Function", ...this.parseBuiltin("Function", name) };
  }

  private parseEnclosed(closer: string): Expression {
    const inner = this.parseExpression();
    this.need(closer);
    return inner;
  }

  protected parseLiteral(): Value {
    const { type, value: text } = this.peekToken();
    let value: Value;
    if (type === "string") value = text;
    else if (type === "float") value = Number(text);
    else if (type === "symbol") value = CONSTANTS.get(text);
    else if (type === "int") {
      if (Number(text) > 1e19 || BigInt(text) >= 2n ** 63n) this.fail("an integer is too large");
      value = BigInt(text);
    }
    if (value !== undefined) this.nextToken();
    return value;
  }

  private parseSpread(): Spread | undefined {
    return this.take("...") ? { typename: "Spread", source: this.parseExpression() } : undefined;
  }

  private parseArray(): Expression {
    const parseItem = () => this.parseSpread() ?? this.parseExpression();
    if (this.take("]")) return { typename: "Array", items: [] };
    const item = parseItem();
    if (item.typename !== "Spread" && this.skipSymbol("for")) {
      const loop = this.parseLoop(() => this.nested(() => this.parseOr()));
      const cond = this.skipSymbol("if") ? this.nested(() => this.parseOr()) : undefined;
      this.need("]");
      return { typename: "Comprehension", item, cond, ...loop };
    }
    if (!this.sees("]") && !this.take(",")) this.fail("expected a comma or ]");
    return { typename: "Array", items: [item, ...this.commaSeparated("]", parseItem)] };
  }

  private parseEntry(): Entry {
    const spread = this.parseSpread();
    if (spread) return spread;
    const key = this.parseLiteral();
    if (!isKey(key)) this.fail("expected a quoted string, an integer or a bool as the key");
    this.need(":");
    return { typename: "Pair", key, value: this.parseExpression() };
  }

  protected parseLoop(parseSource: () => Expression): Loop {
    const names = [this.parseNewName()];
    if (this.take(",")) names.push(this.parseNewName());
    this.needWord("in");
    return { names, source: parseSource() };
  }

  protected parseNewName(): string {
    const name = this.needName();
    if (CONSTANTS.has(name) || RESERVED.includes(name)) this.fail(`${name} cannot be the name of a variable`);
    return name;
  }

  protected parseFilterCall(target: Expression): Expression {
    return { typename: "Filter", target, ...this.parseBuiltin("Filter", this.needName()) };
  }

  private parseBuiltin(kind: BuiltinKind, name: string): Call {
    this.calls.push({ kind, name });
    return { name, args: this.parseArguments(kind, name) };
  }

  protected parseArguments(_kind: BuiltinKind, name: string): Arguments {
    const args: Arguments = new Map();
    if (!this.take("(")) return args;
    this.commaSeparated(")", () => {
      const key = this.peekToken().type === "symbol" ? this.needName() : "";
      if (!key || !this.take("=")) this.fail(`expected an argument of ${name} in the form name=value`);
      if (args.has(key)) this.fail(`${key} is given twice`);
      args.set(key, this.parseExpression());
    });
    return args;
  }

  protected parseComponentName(): string {
    let name = this.needName();
    while (this.take(".")) name += `.${this.needName()}`;
    return name;
  }

  protected parseComponentCall(...closers: [string, ...string[]]): ComponentCall {
    const name = this.parseComponentName();
    this.calls.push({ kind: "ComponentCall", name });
    const args: Entry[] = [];
    while (!this.sees(closers[0])) args.push(this.parseAttribute());
    for (const closer of closers) this.need(closer);
    return { typename: "ComponentCall", name, args };
  }

  /** `name`, `name="text"`, `name={expression}` or `{...map}`. */
  private parseAttribute(): Entry {
    if (this.take("{")) {
      this.need("...");
      return { typename: "Spread", source: this.parseEnclosed("}") };
    }
    const key = this.needName();
    if (!this.take("=")) return { typename: "Pair", key, value: { typename: "Symbol", value: key } };
    if (this.peekToken().type === "string") return { typename: "Pair", key, value: this.parseOperand() };
    this.need("{");
    return { typename: "Pair", key, value: this.parseEnclosed("}") };
  }
}
