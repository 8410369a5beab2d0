// The part of nunjucks' parser that ours builds on. Its published types cover only the package's entry.
declare module "nunjucks/src/parser.js" {
  type Token = import("./lexer.ts").Token;
  type Expression = import("./tree.ts").Expression;
  type Statement = import("./tree.ts").Statement;
  type Body = import("./tree.ts").Body;

  export class Parser {
    constructor(tokens: { nextToken(): Token });
    protected breakOnBlocks: string[] | null;
    protected nextToken(): Token;
    protected peekToken(): Token;
    protected skip(type: Token["type"]): boolean;
    protected skipValue(type: Token["type"], value: string): boolean;
    protected skipSymbol(name: string): boolean;
    protected fail(reason: string): never;
    protected advanceAfterBlockEnd(name?: string): Token;
    protected parse(): Body;
    protected parseUntilBlocks(...names: string[]): Body;
    protected parseStatement(): Statement | null;
    protected parseIf(): Statement;
    protected parseExpression(): Expression;
    protected parseOr(): Expression;
    protected parseNot(): Expression;
  }
}
