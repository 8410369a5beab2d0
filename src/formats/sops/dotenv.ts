// In a dotenv file sops takes whatever follows `=` as the value, quotes included, and flattens its metadata into
// names such as `sops_age__list_0__map_enc`.
import { EnvloomError } from "../../system/errors.ts";
import { type Field, type Table, textOf } from "../document/tree.ts";

export interface SopsDotenv {
  document: Table;
  metadata: Table;
}

export function readSopsDotenv(text: string, file: string): SopsDotenv {
  const document: Table = { kind: "table", fields: [] };
  const metadata: Table = { kind: "table", fields: [] };
  for (const [index, content] of text.split("\n").entries()) {
    if (/^\s*(#|$)/.test(content)) continue;
    const split = content.indexOf("=");
    if (split < 0) {
      throw new EnvloomError("the line is no assignment", {
        origin: { file, line: index + 1 },
        remedy: "Restore the file from version control",
      });
    }
    const [key, given] = [content.slice(0, split), content.slice(split + 1)];
    const isMetadata = key.startsWith("sops_");
    const value = (isMetadata || given.startsWith("ENC[") ? given.trimEnd() : given).replaceAll("\\n", "\n");
    const field: Field = { key, value: { kind: "string", text: value }, line: index + 1 };
    if (isMetadata) metadata.fields.push({ ...field, key: key.slice("sops_".length) });
    else document.fields.push(field);
  }
  return { document, metadata };
}

/** Values stay as sops holds them, so that no `$` or `#` cuts a password short. Only enclosing quotes come off. */
export function withoutShellSyntax({ fields }: Table): Table {
  const plain = fields.map(({ key, value, line }): Field => {
    const given = textOf(value) ?? "";
    const [, single, double] = /^ *(?:'([^']*)'|"([^"\\]*(?:\\.[^"\\]*)*)")(?: *| +#.*)$/s.exec(given) ?? [];
    const text = single ?? double?.replace(/\\(["\\$])/g, "$1") ?? given;
    return { key: key.trim().replace(/^export +/, ""), value: { kind: "string", text }, line };
  });
  return { kind: "table", fields: plain };
}
