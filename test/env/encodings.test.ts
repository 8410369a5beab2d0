import assert from "node:assert/strict";
import { isUtf8 } from "node:buffer";
import { test } from "node:test";
import fc from "fast-check";
import { decodeBytes, encodeBytes } from "../../src/env/bytes.ts";
import { decodeGzenv, encodeGzenv } from "../../src/env/gzenv.ts";

test("any bytes survive being held as a string, and UTF-8 is held as its text", () => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0xed, 0xb2, 0x80, 0xef, 0xbf, 0xbd, 0xf0, 0x90));
  const property = fc.property(fc.array(byte), (numbers) => {
    const bytes = Buffer.from(numbers);
    assert.deepEqual(encodeBytes(decodeBytes(bytes)), bytes);
    if (isUtf8(bytes)) assert.equal(decodeBytes(bytes), bytes.toString());
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test("gzenv is padded URL-safe base64 that zlib can read, small or large", () => {
  const property = fc.property(fc.string({ unit: "binary" }), fc.nat(600), (text, times) => {
    const encoded = encodeGzenv({ text: text.repeat(times) });
    assert.match(encoded, /^[\w-]+=*$/);
    assert.equal(encoded.length % 4, 0);
    assert.deepEqual(decodeGzenv(encoded), { text: text.repeat(times) });
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
