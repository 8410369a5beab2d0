// `source FILE` and `. FILE` stay bash's own, since a function around them would change what `declare` and `$@` mean.
// Where Node has to take part, it gets into the word that names the file.
import { decodeBytes } from "../env/bytes.ts";
import type { ReadonlyEnv } from "../env/env.ts";
import { decodeText } from "../formats/text.ts";
import { isFile, readBytes } from "../system/files.ts";
import type { Call, Facts } from "./facts.ts";
import { codeOf } from "./reach.ts";
import { isPlainSource, sourceTargets, surroundingsOf } from "./sourced.ts";
import { literalOf } from "./words.ts";

/** A PATH that is set for this one command is not yet in force while its words are expanded. */
function canInstrument(call: Call, { writes }: Facts): boolean {
  const hasOwnPath = writes.some(({ name, position }) => name === "PATH" && position === call.position);
  return isPlainSource(call) && call.written === call.name && !call.captured && !hasOwnPath;
}

/** Whether `instrumentSources` makes this top-level call tell where on PATH bash looks for its file. */
export function reportsSearch(call: Call, facts: Facts): boolean {
  return canInstrument(call, facts) && /^[\w.][\w.-]*$/.test(literalOf(call.args[0] ?? []) ?? "");
}

/** The script with the same lines, in which a plain `source` decodes its file, and for a replay tells its search. */
export function instrumentSources(
  { path, text }: { path: string; text: string },
  { cwd, env, wantsReplay }: { cwd: string; env: ReadonlyEnv; wantsReplay?: boolean },
): string {
  const { facts, syntax } = codeOf(path, text);
  if (syntax.fault) return text;
  const surroundings = surroundingsOf([facts], cwd, env);
  const calls = facts.calls.filter((call) => canInstrument(call, facts));
  let result = text;
  for (const call of calls.sort((a, b) => b.position - a.position)) {
    const [span] = call.spans;
    if (!span) continue;
    let word = text.slice(span.pos, span.end);
    if (wantsReplay && reportsSearch(call, facts)) word += `$(__envloom_note_source ${literalOf(call.args[0] ?? [])})`;
    if (sourceTargets(call, surroundings, { isFile }).some(needsDecoding))
      word = `/dev/fd/215 215<<<"$(__envloom_decode ${word})"`;
    result = result.slice(0, span.pos) + word + result.slice(span.end);
  }
  return result;
}

/** The text to run in place of a file, if that differs. One that asks for its own name must be run by that name. */
export function decodedScript(path: string, bytes: Buffer): string | undefined {
  const text = decodeText(bytes, path);
  return text === decodeBytes(bytes) || /BASH_SOURCE|\0/.test(text) ? undefined : text;
}

function needsDecoding(path: string): boolean {
  try {
    const bytes = isFile(path) ? readBytes(path) : undefined;
    return bytes !== undefined && decodedScript(path, bytes) !== undefined;
  } catch {
    // The script may never get to this file, and if it does, bash says what is wrong.
    return false;
  }
}
