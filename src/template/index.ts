import type { Evaluation } from "../evaluation/evaluation.ts";
import { EnvloomError } from "../system/errors.ts";
import type { TemplateContext } from "./context.ts";
import { isTemplate } from "./detect.ts";
import { refuse, TemplateError } from "./errors.ts";
import { Budget, MAX_SOURCE_LENGTH } from "./limits.ts";
import { Renderer } from "./renderer.ts";
import { parseTemplate } from "./syntax/statements.ts";

export type { TemplateContext };

const budgets = new WeakMap<Evaluation, Budget>();

/** Renders one of mise's templates, and notes in the evaluation whatever the result depends on. */
export function renderTemplate(source: string, context: TemplateContext): string {
  if (!isTemplate(source)) return source;
  const { evaluation, key, origin } = context;
  const budget = budgets.get(evaluation) ?? new Budget();
  budgets.set(evaluation, budget);
  try {
    if (source.length > MAX_SOURCE_LENGTH) refuse("it is longer than 1 MiB", "Keep long text in a file");
    return new Renderer(parseTemplate(source, budget), context, budget).renderAll();
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    const reason = `cannot render the template in ${key}: ${evaluation.secrets.mask(error.message)}`;
    throw new EnvloomError(reason, { origin, remedy: error.remedy });
  }
}
