import { resolve } from "node:path";
import { discover } from "../../loader/load.ts";
import { isDirectory, readBytes } from "../../system/files.ts";
import { approve } from "../../trust/approvals.ts";
import type { Command } from "../command.ts";
import { loadOptions } from "../loading.ts";

export const command: Command = {
  summary: "Approve a project's files as they are now",
  arguments: "[PATH]",
  example: "envloom allow",
  loads: true,
  async run(invocation) {
    const path = resolve(invocation.cwd, invocation.args[0] ?? ".");
    const bytes = readBytes(path);
    if (bytes) approve(invocation.settings, path, bytes);
    if (!isDirectory(path)) return;
    const files = await discover({ ...loadOptions(invocation), cwd: path });
    const nearest = Math.max(...files.map((file) => file.root.length));
    for (const file of files) if (file.root.length === nearest) approve(invocation.settings, file.path, file.bytes);
  },
};
