import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { decompress } from "../../src/formats/age/zstd.ts";
import { readJson } from "../../src/formats/document/json.ts";
import type { Tree } from "../../src/formats/document/tree.ts";
import { readYaml } from "../../src/formats/document/yaml.ts";
import { parseDotenv } from "../../src/formats/dotenv.ts";
import { readSopsDotenv, withoutShellSyntax } from "../../src/formats/sops/dotenv.ts";
import { decodeText } from "../../src/formats/text.ts";
import { parseToml } from "../../src/formats/toml.ts";
import { EnvloomError } from "../../src/system/errors.ts";

const OPTIONS = { seed: 11, numRuns: Number(process.env.ENVLOOM_TEST_RUNS ?? 1500) };
const SECRET = "hunter2";
const soup = (pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((parts) => parts.join(""));
const TEXT = soup([
  ..."\"'`\\${}[]#=:,-*&!|>?%. \t\r\n\n\0é1",
  "A=",
  "A: ",
  '"A":',
  "\udce9",
  "export ",
  ":-",
  "<<",
  SECRET,
]);

const PARSERS: Record<string, (text: string) => unknown> = {
  "direnv's dotenv": (text) => parseDotenv(`A=${text}`, { file: "f", dialect: "direnv", lookup: () => SECRET }),
  "mise's dotenv": (text) => parseDotenv(`A=${text}`, { file: "f", dialect: "mise", lookup: () => SECRET }),
  "sops's dotenv": (text) => withoutShellSyntax(readSopsDotenv(`A=${text}`, "f").document),
  JSON: (text) => readJson(`{"A":${text}`, "f"),
  YAML: (text) => readYaml(`A: ${text}`, "f"),
  TOML: (text) => parseToml(`A = ${text}`, "f"),
};

for (const [name, parse] of Object.entries(PARSERS)) {
  test(`any text read as ${name} gives a result, or an error with a line and no value`, () => {
    const property = fc.property(TEXT, (text) => {
      try {
        parse(text);
      } catch (error) {
        assert.ok(error instanceof EnvloomError, error as Error);
        assert.match(error.message, /^f:[1-9]\d*: /);
        assert.ok(!error.message.includes(SECRET));
      }
    });
    fc.assert(property, OPTIONS);
  });
}

function plain(tree: Tree): unknown {
  if (tree.kind === "list") return tree.items.map(plain);
  if (tree.kind === "table") return Object.fromEntries(tree.fields.map(({ key, value }) => [key, plain(value)]));
  return tree.kind === "string" ? tree.text : JSON.parse(tree.text);
}

function outcome(read: () => unknown) {
  try {
    return { value: read() };
  } catch {
    return "refused";
  }
}

test("the JSON reader accepts what JSON.parse accepts, and agrees on the value", () => {
  const damaged = fc
    .tuple(fc.json(), fc.nat(40), fc.nat(1), fc.constantFrom("", ...'{}[],:"0-e. \n'))
    .map(([text, at, cut, added]) => `[${text.slice(0, at)}${added}${text.slice(at + cut)}]`);
  const property = fc.property(damaged, (text) => {
    assert.deepEqual(
      outcome(() => plain(readJson(text, "f"))),
      outcome(() => JSON.parse(text)),
    );
  });
  fc.assert(property, OPTIONS);
});

test("any bytes decode to text with plain line ends, or are refused by name", () => {
  const bytes = fc.array(fc.constantFrom(0, 0, 0xff, 0xfe, 0xd8, 0xdc, 0xef, 0xbb, 0xbf, 10, 13, 65), {
    maxLength: 12,
  });
  const property = fc.property(bytes, (list) => {
    try {
      assert.doesNotMatch(decodeText(Buffer.from(list), "f"), /^\ufeff|\r$/);
    } catch (error) {
      assert.match((error as Error).message, /^f: .*UTF-(16|32)/);
    }
  });
  fc.assert(property, OPTIONS);
});

test("no zstd frame gives much more than the limit", () => {
  const MAGIC = [0x28, 0xb5, 0x2f, 0xfd];
  const repeated = (size: number) =>
    Buffer.from([...MAGIC, 0, 0x58, ...[0, 8, 16].map((by) => (size * 8 + 3) >> by), 65]);
  assert.equal(decompress(repeated(1000), 1000)?.toString(), "A".repeat(1000));
  assert.equal(decompress(repeated(1001), 1000), undefined);
  const property = fc.property(fc.nat(9), fc.nat(255), (at, byte) => {
    assert.ok((decompress(repeated(1000).fill(byte, at, at + 1), 1000)?.length ?? 0) <= 1256);
  });
  fc.assert(property, { ...OPTIONS, numRuns: 300 });
});
