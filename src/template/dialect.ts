import type { Builtins } from "./builtins/call.ts";
import { display } from "./display.ts";
import type { Budget } from "./limits.ts";
import { applyOperator, itemAt, type Operator } from "./operators.ts";
import { tokenize } from "./syntax/lexer.ts";
import { TemplateParser } from "./syntax/statements.ts";
import type { BuiltinKind, Template } from "./syntax/tree.ts";
import type { Value } from "./values.ts";

/** What differs between the two engines that mise can be set to use. */
export interface Dialect {
  parse(source: string, budget: Budget): Template;
  display(value: Value): string;
  applyOperator(operator: Operator, left: Value, right: Value): Value;
  itemAt(target: Value, index: Value): Value;
  findBuiltin(kind: BuiltinKind, name: string): Builtins[string];
}

export const TERA_2: Dialect = {
  parse: (source, budget) => new TemplateParser(source, tokenize(source, budget, 2)).parseTemplate(),
  display,
  applyOperator,
  itemAt,
  // Most templates call nothing.
  findBuiltin: (kind, name) =>
    (require("./builtins/index.ts") as typeof import("./builtins/index.ts")).findBuiltin(kind, name),
};
