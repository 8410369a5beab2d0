// Files that sops has encrypted. Each function gives `undefined`, after a warning, if it fails with `sops.strict` off.
import { EnvloomError } from "../../system/errors.ts";
import { findProgram } from "../../system/programs.ts";
import { decryptWithAny, NoKeyError } from "../age/decrypt.ts";
import { isOn, type KeyContext, sopsKeySources } from "../age/keys.ts";
import { unlessLenient } from "../age.ts";
import { type DocumentFormat, readDocument } from "../document/read.ts";
import { fieldOf, type Table, type Tree, textOf } from "../document/tree.ts";
import { decryptValues } from "./cipher.ts";
import { readSopsDotenv, withoutShellSyntax } from "./dotenv.ts";

const RESTORE = "Restore the file from version control";
const OTHER_SERVICES = /^(kms|gcp_kms|azure_kv|hc_vault|hckms|pgp)$/;

interface EncryptedFile {
  file: string;
  format: DocumentFormat | "dotenv";
  document: Table;
  metadata: Tree;
}

export function decryptDocument(tree: Tree, format: DocumentFormat, file: string, context: KeyContext) {
  return unlessLenient(context, "sops.strict", async (): Promise<Tree> => {
    const document: Table = { kind: "table", fields: (tree as Table).fields.filter(({ key }) => key !== "sops") };
    const plain = await decrypt({ file, format, document, metadata: fieldOf(tree, "sops") as Tree }, context);
    return typeof plain === "string" ? readDocument(format, plain, file) : plain;
  });
}

export function decryptDotenv(text: string, file: string, context: KeyContext) {
  return unlessLenient(context, "sops.strict", async (): Promise<Tree> => {
    const plain = await decrypt({ file, format: "dotenv", ...readSopsDotenv(text, file) }, context);
    return withoutShellSyntax(typeof plain === "string" ? readSopsDotenv(plain, file).document : plain);
  });
}

/** The document if an age key opens it, or else the text that the sops command prints. */
async function decrypt({ file, format, document, metadata }: EncryptedFile, context: KeyContext) {
  const { evaluation } = context;
  const withCommand = async () => {
    // The command cannot read TOML.
    const program = format === "toml" ? undefined : (findProgram("sops", evaluation) ?? (await context.findSops?.()));
    return program && (await import("./command.ts")).runSops(program, format, file, context);
  };
  const preferred = isOn(context, "sops.rops") ? undefined : await withCommand();
  if (preferred !== undefined) return preferred;

  const leaves = flatten(metadata, []);
  const envelopes = leaves.filter(({ path }) => path.includes("age") && path.at(-1) === "enc");
  const isSplit = leaves.some(({ path }) => path[0] === "key_groups" && path[1] !== "0");
  let noKey: NoKeyError | undefined;
  if (envelopes.length > 0 && !isSplit) {
    const messages = envelopes.map(({ text }) => Buffer.from(text.replace(/-----[A-Z ]+-----/g, ""), "base64"));
    try {
      const dataKey = await decryptWithAny(evaluation, messages, sopsKeySources(context), { file });
      return decryptValues(document, metadata, dataKey, file);
    } catch (error) {
      if (!(error instanceof NoKeyError)) throw error;
      noKey = error;
    }
  }

  const printed = await withCommand();
  if (printed !== undefined) return printed;
  const services = [...new Set(leaves.flatMap(({ path }) => path.filter((key) => OTHER_SERVICES.test(key))))];
  const needs = isSplit ? "several key groups" : services.join(" or ");
  if (!needs) throw noKey ?? new EnvloomError("the sops metadata names no key", { origin: { file }, remedy: RESTORE });
  (await import("./command.ts")).watchForSops(context);
  throw new EnvloomError(noKey?.reason ?? `the file is encrypted with ${needs}`, {
    origin: { file },
    remedy: noKey ? `${noKey.remedy}, or install sops to use ${needs}` : "Install sops, which envloom runs for that",
  });
}

/** Every value with its path, whether the metadata is nested or flattened as in a dotenv file. */
function flatten(tree: Tree, path: string[]): { path: string[]; text: string }[] {
  if (tree.kind === "list") return tree.items.flatMap((item, index) => flatten(item, [...path, String(index)]));
  if (tree.kind === "table") {
    return tree.fields.flatMap(({ key, value }) => flatten(value, [...path, ...key.split(/__(?:list|map)_/)]));
  }
  const text = textOf(tree);
  return text ? [{ path, text }] : [];
}
