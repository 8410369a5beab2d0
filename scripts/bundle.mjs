// Our own code is one bundle, whose modules run only when first used. Each large package gets a file of its own, so
// that a load reads only those it needs.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** Packages on the path of an ordinary load, which gain from the bundle's bytecode cache. */
const INLINED = /^(smol-toml|unbash|@noble\/hashes\/sha2\.js|semver\/|nunjucks\/src\/)/;
const common = { absWorkingDir: root, bundle: true, platform: "node", format: "cjs", target: "node20", metafile: true };
const vendorFile = (name) => `vendor-${name.replace(/\W+/g, "-")}`;

export async function bundle(dist) {
  const output = { ...common, outdir: join(dist, "js"), outExtension: { ".js": ".cjs" } };
  const vendored = new Set();
  const ours = { ...output, plugins: [splitVendors(vendored)], supported: { "dynamic-import": false } };
  const own = await build({
    ...ours,
    entryPoints: { cli: "src/cli/main.ts", library: "src/index.ts" },
    legalComments: "none",
  });
  const vendors = await build({
    ...output,
    entryPoints: Object.fromEntries([...vendored].map((name) => [vendorFile(name), name])),
    minify: true,
    define: { "import.meta.url": "importMetaUrl" },
    banner: { js: "const importMetaUrl = `file://${__filename}`;" },
  });

  const cli = forBoot(readFileSync(join(dist, "js/cli.cjs"), "utf8"));
  writeFileSync(join(dist, "js/cli.cjs"), cli);
  const id = createHash("sha256").update(cli).digest("hex").slice(0, 16);
  await build({ ...output, entryPoints: { boot: "src/cli/boot.ts" }, define: { BUILD_ID: JSON.stringify(id) } });
  writeFileSync(join(dist, "THIRD-PARTY-LICENSES"), licences({ ...own.metafile.inputs, ...vendors.metafile.inputs }));
}

/** The exports of a source file, for use in the build. */
export async function evaluate(path) {
  const { outputFiles } = await build({ ...common, entryPoints: [path], write: false, external: ["execa"] });
  const module = { exports: {} };
  const require = (name) => (name === "execa" ? {} : createRequire(import.meta.url)(name));
  new Function("module", "require", "__dirname", outputFiles[0].text)(module, require, join(root, "dist/js"));
  return module.exports;
}

function splitVendors(vendored) {
  return {
    name: "split-vendors",
    setup(bundler) {
      bundler.onResolve({ filter: /^[^./]/ }, ({ path, importer, kind }) => {
        if (kind === "entry-point" || isBuiltin(path) || INLINED.test(path)) return undefined;
        if (importer.includes("node_modules/") && !importer.startsWith(join(root, "src"))) return undefined;
        vendored.add(path);
        return { path: `./${vendorFile(path)}.cjs`, external: true };
      });
    },
  };
}

/** Wraps the bundle as boot.ts calls it, with each module noting when it is first used. */
function forBoot(code) {
  let count = 0;
  const noted = code.replace(/^ {2}"src\/[^"]+\.ts"\(\) \{$/gm, (line) => `${line} modulesUsed.add("${count++}");`);
  if (count === 0) throw new Error("esbuild's output has changed: no lazy module was found");
  // boot.ts reads the file as latin1, the quickest way, so it must be ASCII. Only patterns and comments are not.
  const ascii = noted.replace(
    /[^\0-\x7f]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `(function (module, require, __dirname, modulesUsed) {${ascii}\n})`;
}

function licences(inputs) {
  const folders = new Set(Object.keys(inputs).map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]));
  folders.delete(undefined);
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(root, folder, "package.json"), "utf8"));
    const file = readdirSync(join(root, folder)).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(root, folder, file), "utf8").trim() : ""}\n`;
  });
  return notices.join(`\n${"-".repeat(80)}\n\n`);
}
