import type { Matcher, RE2JS } from "re2js";
import { refuse } from "../errors.ts";
import { checkSize, STEP } from "../limits.ts";
import { type Builtins, type Call, onText, required, STRING } from "./call.ts";
import { toRe2Syntax } from "./regex-syntax.ts";

const MAX_PATTERN_LENGTH = 4096;
const compiled = new Map<string, RE2JS>();

export const REGEX_TESTS: Builtins = {
  matching: onText((text, call) => compile(call, "pat", text).matcher(text).find()),
};

export const REGEX_FILTERS: Builtins = { regex_replace: onText(replaceAll) };

/** RE2 takes time in proportion to the pattern times the text, so a search can be paid for before it starts. */
function compile(call: Call, argument: string, text: string): RE2JS {
  const source = required(call, argument, STRING);
  if (source.length > MAX_PATTERN_LENGTH) refuse(`${argument} of ${call.name} is longer than 4,096 characters`);
  const pattern = toRe2Syntax(source, !/[^\0-\x7f]/.test(text));
  let regex = compiled.get(pattern);
  if (!regex) {
    const { RE2JS } = require("re2js") as typeof import("re2js");
    try {
      regex = RE2JS.compile(pattern);
    } catch {
      refuse(`${argument} of ${call.name} is no regular expression`, "Keep to RE2's syntax, without look-around");
    }
    call.budget.spend((pattern.length + regex.programSize()) * 10 * STEP);
    if (compiled.size > 100) compiled.clear();
    compiled.set(pattern, regex);
  }
  call.budget.spend(regex.programSize() * text.length * 4);
  return regex;
}

function replaceAll(text: string, call: Call): string {
  const regex = compile(call, "pattern", text);
  const replacement = required(call, "rep", STRING);
  const matcher = regex.matcher(text);
  let result = "";
  let end = -1;
  for (let started = process.cpuUsage().user; matcher.find(); ) {
    // Each of many searches may run on to the end of the text, and only the processor's clock shows that.
    const now = process.cpuUsage().user;
    call.budget.spend(Math.max(STEP + replacement.length, (now - started) * 2 * STEP));
    started = now;
    // An empty match right behind another match does not count.
    if (matcher.end() === end) continue;
    result += text.slice(Math.max(end, 0), matcher.start()) + expand(replacement, regex, matcher);
    checkSize(result.length);
    end = matcher.end();
  }
  return result + text.slice(Math.max(end, 0));
}

/** `$1`, `$name`, `${name}` and `$$`. A group that does not exist is empty. */
function expand(replacement: string, regex: RE2JS, matcher: Matcher): string {
  let size = 0;
  return replacement.replace(/\$(?:\$|(\w+)|\{([^}]{0,256})\})/g, (_, bare?: string, braced?: string) => {
    const name = bare ?? braced;
    if (name === undefined) return "$";
    const index: unknown = /^\d+$/.test(name) ? Number(name) : regex.namedGroups()[name];
    const text = (typeof index === "number" && index <= regex.groupCount() && matcher.group(index)) || "";
    size += text.length;
    checkSize(size);
    return text;
  });
}
