// Bundles the sources into dist/. Each large package gets a file of its own, so that a load reads only those it uses.
import { chmodSync, cpSync, mkdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");
const INLINED = /^(smol-toml|@noble\/hashes\/sha2\.js|semver\/|nunjucks\/src\/)/;
const common = { absWorkingDir: root, bundle: true, platform: "node", format: "cjs", target: "node20", metafile: true };

const vendored = new Set();
const vendorFile = (name) => `vendor-${name.replace(/\W+/g, "-")}`;
const splitVendors = {
  name: "split-vendors",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, importer }) => {
      if (isBuiltin(path) || INLINED.test(path) || importer.includes("node_modules/")) return undefined;
      vendored.add(path);
      return { path: `./${vendorFile(path)}.cjs`, external: true };
    });
  },
};

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
const output = { outdir: join(dist, "js"), outExtension: { ".js": ".cjs" } };
await build({
  ...common,
  ...output,
  entryPoints: { cli: "src/cli/start.ts", library: "src/index.ts" },
  plugins: [splitVendors],
  supported: { "dynamic-import": false },
});
await build({
  ...common,
  ...output,
  entryPoints: Object.fromEntries([...vendored].map((name) => [vendorFile(name), name])),
  minify: true,
  define: { "import.meta.url": "importMetaUrl" },
  banner: { js: "const importMetaUrl = `file://${__filename}`;" },
});
cpSync(join(root, "src"), dist, {
  recursive: true,
  filter: (path) => statSync(path).isDirectory() || !path.endsWith(".ts"),
});
chmodSync(join(root, "bin/envloom"), 0o755);
writeFileSync(join(dist, "node-path"), `${process.execPath}\n`);
