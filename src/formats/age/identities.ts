import type { Identity, Recipient } from "age-encryption";
import type { Evaluation } from "../../evaluation/evaluation.ts";
import { describeError } from "../../system/errors.ts";
import { readBytes } from "../../system/files.ts";
import { decodeText } from "../text.ts";
import type { KeySource } from "./keys.ts";

export interface Identities {
  /** An age secret key as text, or an SSH key. */
  keys: (string | (Identity & Recipient))[];
  /** Why a source that exists gave no key. It never quotes the source. */
  problem?: string;
}

// A key file may be a named pipe, which can be read only once.
const read = new WeakMap<Evaluation, Map<string, Identities>>();

export async function identitiesOf(evaluation: Evaluation, source: KeySource): Promise<Identities> {
  if ("text" in source) return parseIdentities(source.text);
  const known = read.get(evaluation) ?? new Map<string, Identities>();
  read.set(evaluation, known);
  if (!known.has(source.path)) known.set(source.path, await readKeyFile(evaluation, source.path));
  return known.get(source.path) as Identities;
}

async function readKeyFile(evaluation: Evaluation, path: string): Promise<Identities> {
  // Neither read through `files.read` nor otherwise kept in the shell's guard.
  evaluation.files.confidential.add(path);
  if (!evaluation.files.dependOn(path, "content")) return { keys: [], problem: "missing" };
  try {
    return await parseIdentities(decodeText(readBytes(path) ?? Buffer.alloc(0), path));
  } catch (error) {
    return { keys: [], problem: describeError(error).replace(`${path}: `, "") };
  }
}

async function parseIdentities(text: string): Promise<Identities> {
  if (/^-----BEGIN [A-Z ]*PRIVATE KEY-----/m.test(text)) return (await import("./ssh.ts")).sshIdentities(text);
  const lines = text.split("\n").filter((line) => !line.trimStart().startsWith("#"));
  const keys = lines.join("\n").match(/AGE-SECRET-KEY-(?:PQ-)?1[A-Z\d]+/g) ?? [];
  if (keys.length > 0) return { keys };
  if (text.includes("AGE-PLUGIN-")) return { keys, problem: "needs an age plugin" };
  if (/age-encryption\.org\/v1|BEGIN AGE ENCRYPTED/.test(text)) return { keys, problem: "needs a passphrase" };
  return { keys, problem: "holds no secret key" };
}
