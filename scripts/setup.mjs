// Makes a checkout ready to run: installs the build's packages if they are missing, then builds.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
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

// For the same reason npm itself links its temporary clone as the global package. It then runs this script once more,
// unpacks the result through that link, and deletes the clone. A real folder in the link's place keeps the package.
const installed = `${process.env.npm_config_global_prefix}/lib/node_modules/envloom`;
const isLastRunInClone = /\/_cacache\/tmp\/git-clone[^/]+\/$/.test(root) && !process.env._PACOTE_NO_PREPARE_;
if (isLastRunInClone && existsSync(installed) && realpathSync(installed) === realpathSync(root)) {
  unlinkSync(installed);
  mkdirSync(installed);
}
