import { refuse } from "../errors.ts";
import { ExpressionParser } from "./expressions.ts";
import type { Body, Component, Expression, Statement, Template } from "./tree.ts";

const PARAMETER_TYPES = ["string", "bool", "integer", "float", "number", "array", "map"];
const NOTHING: Body = { typename: "NodeList", children: [] };

export class TemplateParser extends ExpressionParser {
  private readonly components = new Map<string, Component>();
  private mayJump = false;

  parseTemplate(): Template {
    return { body: this.parse(), components: this.components, calls: this.calls };
  }

  /** `null` tells nunjucks that the body which it is reading ends here. */
  protected override parseStatement(): Statement | null {
    if (this.take("<")) {
      if (!this.sees("/")) return this.parseComponentBlock();
      return this.breakOnBlocks?.includes("/") ? null : this.fail("there is no component to close");
    }
    const { type, value: tag } = this.peekToken();
    if (type !== "symbol") this.fail("expected the name of a tag");
    if (this.breakOnBlocks?.includes(tag)) return null;
    if (tag === "if") return this.parseIf();
    this.nextToken();
    if (tag === "for") return this.parseForTag();
    if (tag === "set" || tag === "set_global") return this.parseSetTag(tag === "set_global");
    if (tag === "filter") return { typename: "Output", children: [this.parseCapture("endfilter", true)] };
    if (tag === "component") return this.parseComponent(tag);
    if (tag === "macro") refuse("Tera 2 has no macros", "Write a component instead");
    if (tag !== "break" && tag !== "continue") this.fail(`the tag ${tag} is unknown or out of place`);
    if (!this.mayJump) this.fail(`${tag} is not directly inside a for loop`);
    this.needTagEnd();
    return { typename: "Jump", kind: tag };
  }

  protected override parseIf(): Statement {
    return this.nested(() => super.parseIf());
  }

  /** The rest of an opening tag, and the body up to the name of a closing one. */
  private parseBody(closers: string[], mayJump: boolean): Body {
    this.needTagEnd();
    const outer = this.mayJump;
    this.mayJump = mayJump;
    const body = this.nested(() => this.parseUntilBlocks(...closers));
    this.mayJump = outer;
    if (!this.peekToken()) this.fail(`expected ${closers[0] === "/" ? "the component to be closed" : closers[0]}`);
    return body;
  }

  private parseForTag(): Statement {
    const loop = this.parseLoop(() => this.parseExpression());
    const body = this.parseBody(["endfor", "else"], true);
    const else_ = this.skipSymbol("else") ? this.parseBody(["endfor"], this.mayJump) : undefined;
    this.advanceAfterBlockEnd();
    return { typename: "For", ...loop, body, else_ };
  }

  private parseSetTag(global: boolean): Statement {
    const name = this.parseNewName();
    if (!this.take("=")) return { typename: "Set", name, global, value: this.parseCapture("endset", this.take("|")) };
    const value = this.parseExpression();
    this.needTagEnd();
    return { typename: "Set", name, global, value };
  }

  private parseCapture(closer: string, filtered: boolean): Expression {
    const capture = { typename: "Capture" as const, body: NOTHING };
    let node: Expression = capture;
    for (let more = filtered; more; more = this.take("|")) node = this.parseFilterCall(node);
    capture.body = this.parseBody([closer], false);
    this.advanceAfterBlockEnd();
    return node;
  }

  protected parseComponent(tag: "component" | "macro"): Statement {
    if (this.breakOnBlocks) this.fail(`a ${tag} cannot be defined inside another tag`);
    const name = this.parseComponentName();
    if (this.components.has(name)) this.fail(`the ${tag} ${name} is defined twice`);
    const component: Component = { parameters: new Map(), rest: undefined, isMacro: tag === "macro", body: NOTHING };
    this.components.set(name, component);
    this.need("(");
    this.commaSeparated(")", () => this.parseParameter(component));
    // Metadata, which only a program that embeds Tera can read.
    if (this.sees("{")) this.parseExpression();
    component.body = this.parseBody([`end${tag}`], false);
    this.nextToken();
    this.closeComponent(name, this.peekToken().type === "symbol");
    this.needTagEnd();
    return NOTHING;
  }

  protected parseParameter(component: Component): void {
    if (this.take("...")) component.rest = this.needName();
    else {
      const name = this.needName();
      const type = this.take(":") ? this.needName() : undefined;
      if (type && !PARAMETER_TYPES.includes(type)) this.fail(`there is no type ${type}`);
      component.parameters.set(name, { type, fallback: this.take("=") ? this.parseExpression() : undefined });
    }
  }

  private parseComponentBlock(): Statement {
    const call = this.parseComponentCall(">");
    call.body = this.parseBody(["/"], false);
    this.need("/");
    this.closeComponent(call.name, true);
    this.need(">");
    this.needTagEnd();
    return { typename: "Output", children: [call] };
  }

  private closeComponent(name: string, named: boolean): void {
    if (named && this.parseComponentName() !== name) this.fail(`expected the end of ${name}`);
  }
}
