// A call is as plain as the function that it runs, but only if no program of that name can run in its place.
import type { LoadedCode } from "./loaded-code.ts";
import { type Code, replacesBuiltin, unwrap } from "./reach.ts";

/** Whether `name` is a function of the scripts whenever `caller` calls it. */
export function isOwnFunction(name: string, caller: Code, loaded: LoadedCode): boolean {
  const { all } = loaded;
  const isInForce = ({ file }: Code) => {
    const role = loaded.roleOf(file);
    // Another script of the project may have run only after the call, and a file of a plain `source` not at all.
    return file === caller.file || role === "library" || (role !== undefined && !loaded.hasCommand(name));
  };
  if (!all.some((code) => definitionIn(code, name) && isInForce(code))) return false;
  if (replacesBuiltin(name) || !all.every((code) => isDefinedFirst(code, name))) return false;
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
