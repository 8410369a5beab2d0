import type { TemplateContext } from "./context.ts";

const REFERENCE = /\{\{ *(?:config_root|env\.([A-Z][A-Z0-9_]*)) *\}\}/g;
const MAX_LENGTH = 512;

/**
 * Most templates only name `config_root` or a variable, and loading the engine takes longer than the rest of their
 * load. `undefined` leaves a template to the engine, errors included.
 */
export function renderSimple(source: string, { evaluation, configRoot }: TemplateContext): string | undefined {
  if (source.length > MAX_LENGTH || source.replace(REFERENCE, "").includes("{")) return undefined;
  let isSimple = true;
  const text = source.replace(REFERENCE, (_, name: string | undefined) => {
    const value = name === undefined ? configRoot : evaluation.get(name);
    // The engine notes that PWD differs within a project.
    if (value === undefined || name === "PWD") isSimple = false;
    return value ?? "";
  });
  return isSimple ? text : undefined;
}
