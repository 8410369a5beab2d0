// The parts of OpenSSH's key files that age needs.
import { createPrivateKey, createPublicKey, type KeyObject } from "node:crypto";

/** `blob` is the public key in SSH's wire format, whose hash marks the stanzas that are meant for it. */
export type SshKey =
  | { type: "ssh-ed25519"; blob: Buffer; point: Buffer; seed?: Buffer }
  | { type: "ssh-rsa"; blob: Buffer; key: KeyObject };

const MAGIC = "openssh-key-v1\0";

class Reader {
  constructor(private rest: Buffer) {}

  take(length: number): Buffer {
    if (length > this.rest.length) throw new RangeError("the key is cut short");
    const part = this.rest.subarray(0, length);
    this.rest = this.rest.subarray(length);
    return part;
  }

  field(): Buffer {
    return this.take(this.take(4).readUInt32BE());
  }

  integer(): bigint {
    return BigInt(`0x0${this.field().toString("hex")}`);
  }
}

/** From a line such as `ssh-ed25519 AAAA... comment`; `undefined` for a type that age does not take. */
export function parsePublicKey(line: string): SshKey | undefined {
  const blob = Buffer.from(line.trim().split(/\s+/)[1] ?? "", "base64");
  const reader = new Reader(blob);
  const type = reader.field().toString();
  if (type === "ssh-ed25519") return { type, blob, point: reader.field() };
  if (type !== "ssh-rsa") return undefined;
  const key = { kty: "RSA", e: jwkNumber(reader.integer()), n: jwkNumber(reader.integer()) };
  return { type, blob, key: createPublicKey({ format: "jwk", key }) };
}

export function parsePrivateKey(pem: string): SshKey | "locked" | undefined {
  if (!pem.includes("BEGIN OPENSSH PRIVATE KEY")) return pem.includes("ENCRYPTED") ? "locked" : parsePem(pem);
  const file = new Reader(Buffer.from(pem.replace(/-----[A-Z ]+-----/g, ""), "base64"));
  file.take(MAGIC.length);
  const [cipher] = [file.field(), file.field(), file.field(), file.take(4)];
  if (cipher.toString() !== "none") return "locked";
  const blob = file.field();
  const secret = new Reader(file.field().subarray(8));
  const type = secret.field().toString();
  if (type === "ssh-ed25519") return { type, blob, point: secret.field(), seed: secret.field().subarray(0, 32) };
  if (type !== "ssh-rsa") return undefined;
  const next = () => secret.integer();
  const [n, e, d, qi, p, q] = [next(), next(), next(), next(), next(), next()];
  const numbers = Object.entries({ n, e, d, qi, p, q, dp: d % (p - 1n), dq: d % (q - 1n) });
  const key = { kty: "RSA", ...Object.fromEntries(numbers.map(([name, value]) => [name, jwkNumber(value)])) };
  return { type, blob, key: createPrivateKey({ format: "jwk", key }) };
}

/** The older form, which `ssh-keygen -m PEM` still writes. */
function parsePem(pem: string): SshKey | undefined {
  const key = createPrivateKey(pem);
  if (key.asymmetricKeyType !== "rsa") return undefined;
  const { e = "", n = "" } = key.export({ format: "jwk" });
  const integers = [e, n].map((text) => Buffer.from(text, "base64url"));
  const signed = integers.map((bytes) => (bytes.readInt8() < 0 ? Buffer.concat([Buffer.alloc(1), bytes]) : bytes));
  const fields = [Buffer.from("ssh-rsa"), ...signed].flatMap((bytes) => {
    const length = Buffer.alloc(4);
    length.writeUInt32BE(bytes.length);
    return [length, bytes];
  });
  return { type: "ssh-rsa", blob: Buffer.concat(fields), key };
}

function jwkNumber(value: bigint): string {
  const hex = value.toString(16);
  return Buffer.from(hex.length % 2 ? `0${hex}` : hex, "hex").toString("base64url");
}
