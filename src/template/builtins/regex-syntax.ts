// Rust's regular expressions are RE2's but for the few things below.
import { refuse } from "../errors.ts";

const PIECE = /\\[pPxuU]\{[^}]*\}|\\u[\da-fA-F]{4}|\\.|\[:\^?[a-z]+:\]|\[\^?\]?|\{ *\d+ *(?:, *\d* *)?\}|&&|--|~~|./gsu;
const ASCII_CLASSES: Record<string, string> = { d: "0-9", s: "\\t-\\r ", w: "0-9A-Za-z_" };
const UNICODE_CLASSES: Record<string, string> = {
  d: "\\p{Nd}",
  s: "\\t-\\r\\x85\\p{Z}",
  w: "\\p{L}\\p{M}\\p{Nd}\\p{Nl}\\p{Pc}\\x{200c}\\x{200d}\\x{24b6}-\\x{24e9}",
};

function refuseForm(form: string): never {
  return refuse(`envloom's regular expressions have no ${form}`);
}

/** `\d`, `\s`, `\w` and `\b` follow Unicode in Rust, which makes a difference only when the text is not `ascii`. */
export function toRe2Syntax(pattern: string, ascii: boolean): string {
  if (/\(\?[a-zA-Z-]*[xuR][a-zA-Z-]*[:)]/.test(pattern)) refuseForm("flags x, u and R");
  if (/\\b\{[a-z]/.test(pattern)) refuseForm("\\b{...}");
  let inClass = false;
  return pattern.replace(PIECE, (piece) => {
    if (piece.startsWith("\\")) return translateEscape(piece, inClass, ascii);
    if (inClass) {
      if (/^(\[(?!:)|&&|--|~~)/.test(piece)) refuseForm("nested classes and operators on classes");
      inClass = piece !== "]";
      return piece;
    }
    if (piece === "{") refuse("a { in a regular expression starts no count", "Write \\\\{ for the character");
    inClass = piece.startsWith("[") && !piece.startsWith("[:");
    return piece.startsWith("{") ? piece.replaceAll(" ", "") : piece;
  });
}

function translateEscape(piece: string, inClass: boolean, ascii: boolean): string {
  const letter = piece.charAt(1);
  const members = (ascii ? ASCII_CLASSES : UNICODE_CLASSES)[letter.toLowerCase()];
  if (members && letter >= "a") return inClass ? members : `[${members}]`;
  if (members && !inClass) return `[^${members}]`;
  if (members && !ascii && letter === "D") return "\\P{Nd}";
  if (members && !ascii) refuseForm(`${piece} inside a class for text that is not ASCII`);
  if (members) return letter === "S" ? "[:^space:]" : piece;
  if ("bB".includes(letter) && !ascii) refuseForm(`${piece} for text that is not ASCII`);
  if (/[<>\dQEC]/.test(letter)) refuseForm(piece);
  return "uU".includes(letter) ? `\\x{${piece.replace(/^..|[{}]/g, "")}}` : piece;
}
