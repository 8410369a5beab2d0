import { Parser } from "nunjucks/src/parser.js";
import { MAX_NESTING, refuseNesting } from "../limits.ts";
import { refuseSyntax, type Token } from "./lexer.ts";

/** nunjucks' parser, reading our tokens and failing in our way. */
export class Cursor extends Parser {
  private nesting = 0;

  constructor(
    private readonly source: string,
    tokens: Token[],
  ) {
    let next = 0;
    // Every tag ends in a token of its own, so only nunjucks' loop over text and tags ever meets the end.
    const stream = { tags: { VARIABLE_START: "{{", VARIABLE_END: "}}" }, nextToken: () => tokens[next++] as Token };
    super(stream);
  }

  /** nunjucks starts its reasons with the name of a method. Of the user's text they quote only the name of a tag. */
  protected override fail(reason: string): never {
    const plain = reason
      .replace(/^\w+: /, "")
      .replace("variable end", "}}")
      .replace(/block end.*/, "%}");
    const offset = (this.peekToken() as Token | undefined)?.offset ?? this.source.length;
    return refuseSyntax(this.source, offset, plain.replace(", got end of file", ""));
  }

  protected nested<Node>(parse: () => Node): Node {
    if (++this.nesting > MAX_NESTING) refuseNesting();
    const node = parse();
    this.nesting--;
    return node;
  }

  protected sees(operator: string): boolean {
    const token = this.peekToken();
    return token.type === "operator" && token.value === operator;
  }

  protected take(operator: string): boolean {
    return this.skipValue("operator", operator);
  }

  protected need(operator: string): void {
    if (!this.take(operator)) this.fail(`expected ${operator}`);
  }

  protected needWord(word: string): void {
    if (!this.skipSymbol(word)) this.fail(`expected ${word}`);
  }

  protected needName(): string {
    return this.peekToken().type === "symbol" ? this.nextToken().value : this.fail("expected a name");
  }

  protected needTagEnd(): void {
    if (!this.skip("block-end")) this.fail("expected %}");
  }

  /** The items up to and including `closer`, with commas between them and perhaps one after the last. */
  protected commaSeparated<Item>(closer: string, parseItem: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.take(closer)) {
      items.push(parseItem());
      if (!this.sees(closer) && !this.take(",")) this.fail(`expected a comma or ${closer}`);
    }
    return items;
  }
}
