// The bash code of replies. It is printable ASCII on one line, so its length is the same in every locale.
import { encodeBytes } from "../env/bytes.ts";
import type { Changes } from "../env/env.ts";

export function word(text: string): string {
  const bytes = encodeBytes(text).toString("latin1");
  return `$'${bytes.replace(/[^ -~]|['\\]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`)}'`;
}

/** Calls `command`, which is code, with arguments, which are text. */
export function call(command: string, ...args: string[]): string {
  return [command, ...args.map(word)].join(" ");
}

export function assign(name: string, value: string): string {
  return `${name}=${word(value)}`;
}

export function sequence(...steps: (string | false | undefined)[]): string {
  return steps.filter(Boolean).join("; ");
}

/** Logs an error and makes the asking function fail. */
export function failure(message: string): string {
  return call("__envloom_fail", message);
}

/** Bash reports a read-only name and goes on with the others. */
export function applying(changes: Changes): string {
  const unset = [...changes].flatMap(([name, value]) => (value === undefined ? [name] : []));
  const set = [...changes].flatMap(([name, value]) => (value === undefined ? [] : [`${name}=${value}`]));
  return sequence(
    unset.length > 0 && `${call("builtin unset -v", ...unset)} || :`,
    set.length > 0 && `${call("builtin export", ...set)} || :`,
  );
}
