import { quotePosix } from "../../env/quote.ts";

export interface Finding {
  check: "hook" | "rivals" | "settings" | "approval" | "load" | "tools" | "venv" | "secrets";
  level: "ok" | "note" | "problem";
  text: string;
  /** A command that mends it. */
  fix?: string;
}

export function shellWord(text: string): string {
  return /^[\w/.+@:-]+$/.test(text) ? text : quotePosix(text);
}
