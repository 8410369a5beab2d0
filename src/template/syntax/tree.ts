// The tree of a template. Nodes that nunjucks makes keep its names and fields; the others are Tera's additions.
import type { Operator } from "../operators.ts";
import type { Key, Value } from "../values.ts";

export type BuiltinKind = "Function" | "Filter" | "Test";
export type Arguments = Map<string, Expression>;

export interface Call {
  name: string;
  args: Arguments;
}

export interface Spread {
  typename: "Spread";
  source: Expression;
}

export type Entry = { typename: "Pair"; key: Key; value: Expression } | Spread;

export interface Loop {
  /** The value alone, or the key and the value. */
  names: string[];
  source: Expression;
}

export interface ComponentCall {
  typename: "ComponentCall";
  name: string;
  args: Entry[];
  body?: Body;
}

export type Expression =
  | { typename: "Literal"; value: Value }
  | { typename: "Symbol"; value: string }
  | { typename: "And"; left: Expression; right: Expression }
  | { typename: "Or"; left: Expression; right: Expression }
  | { typename: "Not"; target: Expression }
  | { typename: "Neg"; target: Expression }
  | { typename: "Binary"; operator: Operator; left: Expression; right: Expression }
  | { typename: "InlineIf"; cond: Expression; body: Expression; else_: Expression }
  | { typename: "Field"; target: Expression; name: string; optional: boolean }
  | { typename: "Index"; target: Expression; index: Expression; optional: boolean }
  | { typename: "Slice"; target: Expression; bounds: Expression[]; optional: boolean }
  | { typename: "Array"; items: (Expression | Spread)[] }
  | { typename: "Map"; entries: Entry[] }
  | ({ typename: "Comprehension"; item: Expression; cond: Expression | undefined } & Loop)
  | ({ typename: "Function" } & Call)
  | ({ typename: "Filter" | "Test"; target: Expression } & Call)
  | { typename: "Capture"; body: Body }
  | ComponentCall;

export interface Body {
  typename: "NodeList";
  children: Statement[];
}

export type Statement =
  | Body
  | { typename: "Output"; children: (Expression | { typename: "TemplateData"; value: string })[] }
  | { typename: "If"; cond: Expression; body: Body; else_: Statement | null }
  | ({ typename: "For"; body: Body; else_: Body | undefined } & Loop)
  | { typename: "Set"; name: string; value: Expression; global: boolean }
  | { typename: "Jump"; kind: "break" | "continue" };

export interface Component {
  parameters: Map<string, { type: string | undefined; fallback: Expression | undefined }>;
  /** The map that takes any further arguments. */
  rest: string | undefined;
  /** A macro of Tera 1 also sees mise's variables, and passes over arguments that it does not know. */
  isMacro: boolean;
  body: Body;
}

export interface Template {
  body: Body;
  components: Map<string, Component>;
  /** Every call, so that an unknown name is an error even in a branch that is not taken. */
  calls: { kind: BuiltinKind | "ComponentCall"; name: string }[];
}
