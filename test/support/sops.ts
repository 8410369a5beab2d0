// Encrypts files as sops does, with the real age for the data key. Debian has no sops; mise checks what this writes.
import assert from "node:assert/strict";
import { createCipheriv, createHash, randomBytes } from "node:crypto";
import { stringify as toToml } from "smol-toml";
import { stringify as toYaml } from "yaml";
import { program } from "./programs.ts";
import { Sandbox } from "./sandbox.ts";

export interface AgeKey {
  /** The content of a key file. */
  file: string;
  secret: string;
  recipient: string;
}

let scratch: Sandbox | undefined;

function run(name: string, args: string[], input?: string | Buffer): string {
  scratch ??= new Sandbox();
  const done = scratch.spawn(program(name), args, { input });
  assert.equal(done.status, 0, done.stderr);
  return done.stdout;
}

export function newAgeKey(): AgeKey {
  const file = run("age-keygen", []);
  return { file, secret: /AGE-SECRET-KEY-\w+/.exec(file)?.[0] ?? "", recipient: /age1\w+/.exec(file)?.[0] ?? "" };
}

export function ageArmored(plain: string | Buffer, recipient: string): string {
  return run("age", ["--armor", "--recipient", recipient], plain);
}

/** What goes in `{ age = "..." }`. */
export function ageInline(plain: string | Buffer, recipient: string): string {
  return ageArmored(plain, recipient).replace(/-----[A-Z ]+-----|[\n=]/g, "");
}

export interface SopsOptions {
  /** More metadata, such as a rule on what is encrypted. */
  metadata?: Record<string, unknown>;
  staysPlain?: (name: string) => boolean;
}

export function sopsFile(
  format: "json" | "yaml" | "toml" | "env",
  values: Record<string, string | number | boolean>,
  recipients: string[],
  {
    metadata = { unencrypted_suffix: "_unencrypted" },
    staysPlain = (name) => name.endsWith("_unencrypted"),
  }: SopsOptions = {},
): string {
  const dataKey = randomBytes(32);
  const seal = (plain: string, type: string, boundTo: string) => {
    const iv = randomBytes(32);
    const cipher = createCipheriv("aes-256-gcm", dataKey, iv).setAAD(Buffer.from(boundTo));
    const data = Buffer.concat([cipher.update(plain), cipher.final()]);
    const [a, b, c] = [data, iv, cipher.getAuthTag()].map((bytes) => bytes.toString("base64"));
    return `ENC[AES256_GCM,data:${a},iv:${b},tag:${c},type:${type}]`;
  };
  const hash = createHash("sha512");
  if (metadata.mac_only_encrypted) hash.update(createHash("sha256").update("sops").digest());
  const entries = Object.entries(values).map(([name, value]) => {
    const plain = spelled(value);
    const number = Number.isInteger(value) && format !== "json" ? "int" : "float";
    const type = typeof value === "string" ? "str" : typeof value === "boolean" ? "bool" : number;
    if (!staysPlain(name) || !metadata.mac_only_encrypted) hash.update(plain);
    return [name, staysPlain(name) || value === "" ? value : seal(plain, type, `${name}:`)];
  });
  const lastmodified = "2026-01-02T03:04:05Z";
  const sops = {
    age: recipients.map((recipient) => ({ recipient, enc: ageArmored(dataKey, recipient) })),
    lastmodified,
    mac: seal(hash.digest("hex").toUpperCase(), "str", lastmodified),
    ...metadata,
    version: "3.9.0",
  };
  const document = { ...Object.fromEntries(entries), sops };
  if (format === "json") return JSON.stringify(document, null, "\t");
  if (format !== "env") return format === "yaml" ? toYaml(document, { lineWidth: 0 }) : toToml(document);
  const lines = [...entries, ...Object.entries(sops).flatMap(([key, value]) => flattened(`sops_${key}`, value))];
  return lines.map(([name, value]) => `${name}=${String(value).replaceAll("\n", "\\n")}\n`).join("");
}

function flattened(name: string, value: unknown): [string, unknown][] {
  if (typeof value !== "object" || value === null) return [[name, value]];
  const kind = Array.isArray(value) ? "list" : "map";
  return Object.entries(value).flatMap(([key, item]) => flattened(`${name}__${kind}_${key}`, item));
}

function spelled(value: string | number | boolean): string {
  if (typeof value === "boolean") return value ? "True" : "False";
  return typeof value === "number" ? value.toFixed(10).replace(/\.?0+$/, "") : value;
}
