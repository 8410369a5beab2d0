// Random numbers. With a seed they are the very ones that mise gives, so that a port drawn from `config_root` is the
// same under both: the seed's SipHash-1-3, stretched by PCG32 to the key of a ChaCha12 stream.
import { encodeBytes } from "../../env/bytes.ts";

const wrap = (value: bigint) => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint) => wrap(value << bits) | (value >> (64n - bits));

export class Generator {
  private readonly key: Uint8Array;
  private block = Buffer.alloc(0);
  private blockCount = 0;

  constructor(seed: string | undefined) {
    this.key =
      seed === undefined
        ? (require("node:crypto") as typeof import("node:crypto")).randomBytes(32)
        : stretch(sipHash(Buffer.concat([encodeBytes(seed), Buffer.of(0xff)])));
  }

  /** A number from 0 up to but not including `limit`, by Canon's method on words of `bits` bits. */
  below(limit: bigint, bits: 32n | 64n): bigint {
    const product = this.word(bits) * limit;
    const fraction = product % (1n << bits);
    const mayCarry = fraction + limit > 1n << bits;
    return (product + (mayCarry ? (this.word(bits) * limit) >> bits : 0n)) >> bits;
  }

  private word(bits: 32n | 64n): bigint {
    if (bits === 64n) return this.word(32n) | (this.word(32n) << 32n);
    if (this.block.length === 0) {
      const { chacha12 } = require("@noble/ciphers/chacha.js") as typeof import("@noble/ciphers/chacha.js");
      this.block = Buffer.from(
        chacha12(this.key, new Uint8Array(12), new Uint8Array(64), undefined, this.blockCount++),
      );
    }
    const word = this.block.readUInt32LE();
    this.block = this.block.subarray(4);
    return BigInt(word);
  }
}

function sipHash(message: Buffer): bigint {
  let [a, b, c, d] = [0x736f6d6570736575n, 0x646f72616e646f6dn, 0x6c7967656e657261n, 0x7465646279746573n];
  const round = () => {
    [a, c] = [wrap(a + b), wrap(c + d)];
    [b, d] = [rotate(b, 13n) ^ a, rotate(d, 16n) ^ c];
    [a, c] = [wrap(rotate(a, 32n) + d), wrap(c + b)];
    [b, d] = [rotate(b, 17n) ^ c, rotate(d, 21n) ^ a];
    c = rotate(c, 32n);
  };
  const padded = Buffer.concat([message, Buffer.alloc(7 - (message.length % 8)), Buffer.of(message.length % 256)]);
  for (let offset = 0; offset < padded.length; offset += 8) {
    d ^= padded.readBigUInt64LE(offset);
    round();
    a ^= padded.readBigUInt64LE(offset);
  }
  c ^= 0xffn;
  for (let count = 0; count < 3; count++) round();
  return a ^ b ^ c ^ d;
}

function stretch(seed: bigint): Buffer {
  const key = Buffer.alloc(32);
  for (let offset = 0, state = seed; offset < key.length; offset += 4) {
    state = wrap(state * 6364136223846793005n + 11634580027462260723n);
    const [mixed, turn] = [Number(BigInt.asUintN(32, ((state >> 18n) ^ state) >> 27n)), Number(state >> 59n)];
    key.writeInt32LE((mixed >>> turn) | (mixed << (32 - turn)), offset);
  }
  return key;
}
