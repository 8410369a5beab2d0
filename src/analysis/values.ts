import { resolve } from "node:path";
import type { Write } from "./facts.ts";
import { isSetByBash } from "./shell-variables.ts";
import { onlyCommand } from "./syntax.ts";
import { argumentsOf, commandName, type Piece, type VariablePiece } from "./words.ts";

const MAX_VALUES = 32;
const MAX_STEPS = 2000;

export interface Surroundings {
  /** The folders that the code may run in. */
  folders: readonly string[];
  /** Every assignment of the scripts. One that can run more than once has `inLoop` set. */
  writes: readonly Write[];
  /** The values that a variable can have without those assignments; `undefined` if there is no telling. */
  outside(name: string): string[] | undefined;
}

/** Every text that a word can expand to, wherever in the scripts it stands; `undefined` if there is no telling. */
export function possibleValues(pieces: readonly Piece[], surroundings: Surroundings): string[] | undefined {
  const { folders, writes, outside } = surroundings;
  let steps = 0;

  const ofWord = (word: readonly Piece[], open: Write[]): string[] | undefined => {
    let values = [""];
    for (const piece of word) {
      const endings = ++steps > MAX_STEPS ? undefined : ofPiece(piece, open);
      if (!endings) return undefined;
      values = [...new Set(values.flatMap((start) => endings.map((ending) => start + ending)))];
      if (values.length > MAX_VALUES) return undefined;
    }
    return values;
  };

  const ofPiece = (piece: Piece, open: Write[]): readonly string[] | undefined => {
    if (piece.kind === "text") return [piece.text];
    if (piece.kind === "home") return ofName("HOME", open);
    if (piece.kind === "variable") return ofVariable(piece, open);
    const command = piece.kind === "substitution" ? onlyCommand(piece.script) : undefined;
    if (!command) return undefined;
    const [name, [path, ...rest]] = [commandName(command), argumentsOf(command)];
    if (name === "pwd" && !path) return folders;
    if (name !== "expand_path" || !path || rest.length > 0) return undefined;
    const values = ofWord(path, open);
    return (values && splitWords(path, values))?.flatMap((value) => folders.map((folder) => resolve(folder, value)));
  };

  const ofVariable = ({ name, operator, operands }: VariablePiece, open: Write[]) => {
    const own = ofName(name, open);
    if (!own || !operator) return own;
    const alternative = /^:?[-=+?]$/.test(operator) ? ofWord(operands[0] ?? [], open) : undefined;
    return alternative && [...own.filter((value) => value !== "" || !/^:[-=]/.test(operator)), ...alternative];
  };

  const ofName = (name: string, open: Write[]): readonly string[] | undefined => {
    if (name === "PWD") return folders;
    const values = isSetByBash(name) ? undefined : outside(name)?.slice();
    for (const write of writes) {
      if (!values || write.name !== name || !write.value) continue;
      // An assignment that runs once cannot see its own result.
      if (open.includes(write) && !write.inLoop) continue;
      const assigned = open.includes(write) ? undefined : ofWord(write.value, [...open, write]);
      if (!assigned) return undefined;
      const words = write.splits ? splitWords(write.value, assigned) : assigned;
      if (!words) return undefined;
      values.push(...words);
    }
    return values;
  };

  return ofWord(pieces, []);
}

/** The words that bash makes of these values of an argument; `undefined` if only some of their blanks may split. */
function splitWords(word: readonly Piece[], values: string[]): string[] | undefined {
  const isUnquoted = (piece: Piece) => "quoted" in piece && !piece.quoted;
  if (!word.some(isUnquoted) || !values.some((value) => /[ \t\n]/.test(value))) return values;
  const isBare = word.every((piece) => isUnquoted(piece) && !("operator" in piece && piece.operator));
  return isBare ? values.flatMap((value) => value.split(/[ \t\n]+/)) : undefined;
}
