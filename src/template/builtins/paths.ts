// Paths as text, by Rust's rules: `.` and repeated slashes are no parts of a path, and `..` has no name.
import { refuse } from "../errors.ts";
import { ARRAY, type Builtins, input, onText } from "./call.ts";

export const PATH_FILTERS: Builtins = {
  dirname: onText((path) => {
    const whole = withoutTail(path);
    return whole === "/" ? "" : withoutTail(whole.slice(0, whole.lastIndexOf("/") + 1));
  }),
  basename: onText(lastName),
  file_stem: onText((path) => splitExtension(path)[0]),
  extname: onText((path) => splitExtension(path)[1]),
  join_path(call) {
    let path = "";
    let needsSlash = false;
    for (const part of input(call, ARRAY)) {
      if (typeof part !== "string") refuse("join_path takes an array of strings");
      path = part.startsWith("/") ? part : `${path}${needsSlash ? "/" : ""}${part}`;
      needsSlash = part !== "" && !part.endsWith("/");
    }
    return path;
  },
};

/** Without any `/` or `/.` at the end. */
function withoutTail(path: string): string {
  let end = path.length;
  while (end > 1 && (path[end - 1] === "/" || path.endsWith("/.", end))) end--;
  return path.slice(0, end);
}

function lastName(path: string): string {
  const whole = withoutTail(path);
  const name = whole.slice(whole.lastIndexOf("/") + 1);
  return name === "." || name === ".." ? "" : name;
}

function splitExtension(path: string): [string, string] {
  const name = lastName(path);
  const dot = name.lastIndexOf(".");
  return dot > 0 ? [name.slice(0, dot), name.slice(dot + 1)] : [name, ""];
}
