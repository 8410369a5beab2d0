import type { Evaluation } from "../../evaluation/evaluation.ts";
import { decodeText } from "../../formats/text.ts";
import { isTemplate } from "../../template/detect.ts";
import { MiseDocument, type TomlNode } from "../document.ts";

/**
 * The settings in a `.miserc.toml`, if it is a file. It needs no approval: it only chooses among files that do, and
 * its templates can neither run commands nor look at files.
 */
export async function readMiserc(evaluation: Evaluation, path: string, root: string): Promise<TomlNode[]> {
  const bytes = evaluation.files.read(path);
  if (!bytes) return [];
  let text = decodeText(bytes, path);
  if (isTemplate(text)) text = (await import("./miserc-template.ts")).renderMiserc(text, evaluation, path, root);
  return [new MiseDocument({ path, kind: "toml", root, scope: "project", bytes }, text).root];
}
