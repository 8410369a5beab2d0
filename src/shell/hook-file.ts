import { readFileSync } from "node:fs";
import { shellFile } from "../system/package.ts";

export function hookPath(name: string): string {
  return shellFile(`shell/hooks/${name}`);
}

export function hookText(name: string): string {
  return readFileSync(hookPath(name), "utf8");
}
