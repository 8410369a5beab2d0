import type { Tree } from "./tree.ts";

export type DocumentFormat = "json" | "yaml" | "toml";

export async function readDocument(format: DocumentFormat, text: string, file: string): Promise<Tree> {
  if (format === "json") return (await import("./json.ts")).readJson(text, file);
  if (format === "yaml") return (await import("./yaml.ts")).readYaml(text, file);
  return (await import("./toml.ts")).readToml(text, file);
}
