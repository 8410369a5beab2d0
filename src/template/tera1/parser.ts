import { operatorLevels } from "../syntax/expressions.ts";
import type { Token } from "../syntax/lexer.ts";
import { TemplateParser } from "../syntax/statements.ts";
import type { Arguments, BuiltinKind, Component, Entry, Expression, Statement } from "../syntax/tree.ts";

/** Tera 1's tests take one argument, which has no name. */
const ARGUMENT_NAMES: Record<string, string> = { divisibleby: "divisor", semver_matching: "requirement" };

export class Tera1Parser extends TemplateParser {
  // A filter takes the whole sum or concatenation before it.
  protected override readonly levels = operatorLevels(["not in is", "== != < <= > >=", "|", "+ -", "* / % ~"]);

  private inCondition = false;

  protected override parseIf(): Statement {
    this.inCondition = true;
    return super.parseIf();
  }

  protected override advanceAfterBlockEnd(name?: string): Token {
    this.inCondition = false;
    return super.advanceAfterBlockEnd(name);
  }

  /** `and` and `or` give a bool, never one of their operands. */
  protected override parseOr(): Expression {
    const startsWithNot = this.peekToken().value === "not";
    const node = super.parseOr();
    // There Tera 1 applies `not` twice.
    if (startsWithNot && !this.inCondition && node.typename === "Not" && /Binary|Not/.test(node.target.typename)) {
      this.fail("not cannot precede a comparison outside an if tag with mise's tera_v1 setting");
    }
    const isLogical = node.typename === "And" || node.typename === "Or";
    return isLogical ? { typename: "Not", target: { typename: "Not", target: node } } : node;
  }

  /** A path may be undefined at any depth, and `list.0` is an index. */
  protected override parseLookup(target: Expression, operator: string): Expression {
    if (operator !== "." || this.peekToken().type !== "int") return super.parseLookup(target, `?${operator}`);
    return { typename: "Index", target, index: { typename: "Literal", value: this.parseLiteral() }, optional: true };
  }

  protected override parseOperand(): Expression {
    if (!this.skipSymbol("self")) return super.parseOperand();
    this.need(":");
    this.need(":");
    const name = this.needName();
    this.calls.push({ kind: "ComponentCall", name });
    const args = [...this.parseArguments("Function", name)].map(
      ([key, value]): Entry => ({ typename: "Pair", key, value }),
    );
    return { typename: "ComponentCall", name, args };
  }

  protected override parseArguments(kind: BuiltinKind, name: string): Arguments {
    if (kind !== "Test" || !this.take("(")) return super.parseArguments(kind, name);
    const [value] = this.commaSeparated(")", () => this.parseExpression());
    return new Map(
      value ? [[Object.hasOwn(ARGUMENT_NAMES, name) ? (ARGUMENT_NAMES[name] as string) : "pat", value]] : [],
    );
  }

  protected override parseStatement(): Statement | null {
    return this.skipSymbol("macro") ? this.parseComponent("macro") : super.parseStatement();
  }

  /** A macro's parameters take any type, whatever their defaults are. */
  protected override parseParameter({ parameters }: Component): void {
    parameters.set(this.needName(), { type: "defined", fallback: this.take("=") ? this.parseExpression() : undefined });
  }
}
