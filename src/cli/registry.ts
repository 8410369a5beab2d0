import type { Command } from "./command.ts";

/** Each command is loaded only when it is used. */
export const COMMANDS: Record<string, () => Promise<{ command: Command }>> = {
  // Approving
  allow: () => import("./commands/allow.ts"),

  // Loading
  exec: () => import("./commands/exec.ts"),

  // Understanding
  tools: () => import("./commands/tools.ts"),

  // Editing a project

  // Setting up

  // For scripts written against direnv
};

export const ALIASES: Record<string, string> = {
  permit: "allow",
  grant: "allow",
  block: "deny",
  disallow: "deny",
  revoke: "deny",
};

export async function findCommand(name: string): Promise<Command | undefined> {
  const canonical = Object.hasOwn(ALIASES, name) ? (ALIASES[name] as string) : name;
  return Object.hasOwn(COMMANDS, canonical) ? (await COMMANDS[canonical]?.())?.command : undefined;
}
