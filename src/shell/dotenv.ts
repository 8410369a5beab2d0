import { parse } from "dotenv";
import { EnvloomError } from "../system/errors.ts";

/** Lines that could close a quote left open by the one before. */
const FOLLOWING_LINES = ["X='\n", 'X="\n', "X=`\n"];

/** Lines that the dotenv package reads back as exactly these variables. It has no escapes for quotes, so some cannot. */
export function renderDotenv(variables: Iterable<[string, string]>): string {
  return [...variables].map(([name, value]) => lineFor(name, value)).join("");
}

function lineFor(name: string, value: string): string {
  const single = `'${value}'`;
  const double = `"${value.replaceAll("\n", "\\n").replaceAll("\r", "\\r")}"`;
  // Bare where nothing would expand, because Docker's --env-file keeps quotes.
  const spellings = [
    ...(/[$'"`\\]/.test(value) ? [] : [value]),
    // Other readers end the value at a quote of its own kind.
    ...(value.includes("'") && !value.includes('"') ? [double, single] : [single, double]),
    `\`${value}\``,
    value,
    // After a closing backslash the quote reads as escaped, unless a comment shows where the line ends.
    ...["'", '"', "`"].map((quote) => `${quote}${value}${quote} #${quote}.`),
  ];
  const readsBack = (line: string) =>
    FOLLOWING_LINES.every((next) => parse(line + next.replace("X", `${name}_`))[name] === value);
  const line = spellings.map((spelling) => `${name}=${spelling}\n`).find(readsBack);
  if (line !== undefined) return line;
  throw new EnvloomError(`${name} cannot be written in dotenv's format`, { remedy: "Use --json or --shell" });
}
