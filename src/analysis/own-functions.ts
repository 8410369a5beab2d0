// A call is as plain as the function that it runs, but only if no program of that name can run in its place.
import { type Code, unwrap } from "./reach.ts";

/** The stdlib is made of these, so a function that replaces one runs without being called. */
const REPLACEABLE =
  /^(_*envloom.*|command_not_found_handle|[:.[]|builtin|cd|command|declare|echo|eval|exec|exit|export|local|popd|printf|pushd|pwd|read|return|set|shift|shopt|source|test|trap|true|type|unset)$/;

export function replacesBuiltin(name: string): boolean {
  return REPLACEABLE.test(name);
}

/** Whether `name` is a function of the scripts whenever `caller` calls it. `hasRun` tells the files that surely ran. */
export function isOwnFunction(name: string, caller: Code, all: Code[], hasRun: (file: string) => boolean): boolean {
  const isDefined = all.some((code) => definitionIn(code, name) && (code.file === caller.file || hasRun(code.file)));
  if (!isDefined || replacesBuiltin(name) || !all.every((code) => isDefinedFirst(code, name))) return false;
  const removers = all.filter(({ facts }) => facts.removals.some((removal) => removal.name === name));
  // A venv's `deactivate` may remove itself, which does no harm to one call that follows its definition.
  const calls = callsOf(caller, name);
  const isCalledOnce = calls.length === 1 && !calls[0]?.inLoop && definitionIn(caller, name) !== undefined;
  return removers.every((code) => code.function === name && isCalledOnce);
}

function callsOf({ facts }: Code, name: string) {
  return facts.calls.flatMap(unwrap).filter((call) => call.name === name);
}

function definitionIn({ facts }: Code, name: string) {
  return facts.functions.find((other) => other.name === name);
}

/** A definition under a condition, or below a call, may leave the name to a program. */
function isDefinedFirst(code: Code, name: string): boolean {
  const body = definitionIn(code, name)?.body;
  const isAtTop = code.syntax.statements.some(({ command }) => command.type === "Function" && command.body === body);
  return !body || (isAtTop && body.pos < (callsOf(code, name)[0]?.position ?? Infinity));
}
