import assert from "node:assert/strict";
import { test } from "node:test";
import { Sandbox } from "../support/sandbox.ts";

const SCRIPT = 'declare kept=$1\nexport A="$LINENO $kept"\nreturn 3\nexport NEVER=1\n';
const CRLF = SCRIPT.replaceAll("\n", "\r\n");
const FORMS = { CRLF, "a byte-order mark": `\ufeff${SCRIPT}`, "UTF-16": Buffer.from(`\ufeff${CRLF}`, "utf16le") };

for (const [form, content] of Object.entries(FORMS)) {
  test(`a plain source of a file with ${form} means what it does for the clean file`, () => {
    const envrc =
      'f="é x.sh"; set -- own\nsource "$PWD/$f" given; export B="$? $kept"\n. x.sh; export C="$kept $LINENO"';
    const box = new Sandbox({ ".envrc": envrc, "é x.sh": content, "x.sh": content }).allowAll();
    assert.deepEqual(box.changes(), { A: "2 own", B: "3 given", C: "own 3" });
  });
}

test("the file that runs is the one that bash would take at that moment", () => {
  const box = new Sandbox({
    ".envrc": "printf 'export A=new\\r\\n' >a; . a; rm b; . b; export B=$?; PATH=bin . c; PATH_add bin; . d",
    a: "export A=old\r\n",
    b: "true\r\n",
    c: "export C=here\r\n",
    "bin/c": "export C=path",
    d: "export D=here\r\n",
    "bin/d": "export D=path",
  }).allowAll();
  assert.deepEqual(box.changes(), { A: "new", B: "1", C: "path", D: "path", PATH: "<ROOT>/bin:<PATH>" });
});

test("a file that asks for its own name keeps it", () => {
  const box = new Sandbox({ ".envrc": ". lib/x.sh", "lib/x.sh": "export A=$BASH_SOURCE #\r\n" }).allowAll();
  assert.deepEqual(box.changes(), { A: "lib/x.sh" });
});

test("a decoded file is held to its pin", () => {
  const box = new Sandbox({ ".envrc": "printf 'export A=2\\r\\n' >x.sh; . ./x.sh", "x.sh": "export A=1\r\n" });
  box.run(["allow", "--deep"]);
  assert.match(box.run(["exec", ".", "true"]).stderr, /x\.sh, which is not approved/);
});
