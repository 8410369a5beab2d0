// A request is fields that each end in NUL: the count of words, the folder, DIRENV_WATCHES if the script changed it,
// the words, and the output of `export -p`. A reply is a line with the length of the next, which is code.
import type { Duplex } from "node:stream";
import { decodeBytes } from "../env/bytes.ts";
import type { Env } from "../env/env.ts";
import { parseExports } from "./exports.ts";

export interface Request {
  name: string;
  args: string[];
  cwd: string;
  watches: string;
  /** The exported variables, if they were sent. */
  exports: Env | undefined;
}

/** Gathers requests from bytes that arrive in pieces. */
export class RequestReader {
  private fields: Buffer[] = [];
  private pieces: Buffer[] = [];

  push(chunk: Buffer): Request[] {
    const requests: Request[] = [];
    let start = 0;
    for (let end = chunk.indexOf(0); end >= 0; end = chunk.indexOf(0, start)) {
      this.fields.push(Buffer.concat([...this.pieces.splice(0), chunk.subarray(start, end)]));
      start = end + 1;
      if (this.fields.length === Number(this.fields[0]) + 4) requests.push(toRequest(this.fields.splice(0)));
    }
    this.pieces.push(chunk.subarray(start));
    return requests;
  }
}

function toRequest(fields: Buffer[]): Request {
  const listing = fields.pop() as Buffer;
  const [, cwd = "", watches = "", name = "", ...args] = fields.map(decodeBytes);
  const exports = name.startsWith("+") ? parseExports(listing) : undefined;
  return { name: name.replace(/^\+/, ""), args, cwd, watches, exports };
}

/** `answer` gives nothing when bash is being ended instead. */
export function serve(line: Duplex, answer: (request: Request) => Promise<string | undefined>): void {
  const reader = new RequestReader();
  line.on("data", async (chunk: Buffer) => {
    for (const request of reader.push(chunk)) {
      const code = await answer(request);
      if (code !== undefined) line.write(`${code.length + 1}\n${code}\n`);
    }
  });
}

/** Keeps one token on a line: a subshell reads it before its request, and writes it back after the reply. */
export function circulateToken(line: Duplex): void {
  line.on("data", () => line.write("\n"));
  line.write("\n");
}
