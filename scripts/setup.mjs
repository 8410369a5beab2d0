// Makes a checkout ready to run: installs the build's packages if they are missing, then builds.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

if (!existsSync(`${root}node_modules/esbuild`)) {
  // `npm install -g git+...` passes its own settings down, which would make this install a global one too.
  const inherited = /^npm_config_(global|location|prefix|global_prefix|local_prefix|dry_run|omit)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  const args = ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
  execFileSync("npm", args, { cwd: root, env, stdio: ["ignore", 2, 2] });
}
await import("./build.mjs");
