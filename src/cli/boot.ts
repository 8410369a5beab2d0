// Node's entry point. It loads the bundle's chunks itself, so that they can come from the bytecode cache.
import { readFileSync } from "node:fs";
import { Script } from "node:vm";
import { CodeCache } from "./code-cache.ts";

/** A hash of the bundle, from the build. */
declare const BUILD_ID: string;

// Bytecode only covers the functions that have run, so the commands whose speed matters keep their own.
const kind = ["prompt", "export", "exec"].find((command) => command === process.argv[3]) ?? "other";
const name = `${BUILD_ID}-${process.version}-${process.arch}-${kind}`;
const userFolder = process.env.XDG_CACHE_HOME || `${process.env.HOME}/.cache`;
const cache = new CodeCache([
  `${__dirname}/../code/${name}`,
  ...(userFolder.startsWith("/") ? [`${userFolder}/envloom/code/${name}`] : []),
]);

const loaded = new Map<string, { script: Script; source: string; exports: unknown }>();
let isCacheComplete = true;

function requireChunk(path: string): unknown {
  if (!path.startsWith("./")) return require(path);
  const known = loaded.get(path);
  if (known) return known.exports;
  const cached = cache.get(path);
  const source =
    cached?.source.toString() ??
    `(function (module, exports, require, __dirname) {${readFileSync(`${__dirname}/${path}`, "utf8")}\n})`;
  const script = new Script(source, { filename: path, cachedData: cached?.bytecode });
  if (!cached || script.cachedDataRejected) isCacheComplete = false;
  const module = { script, source, exports: {} };
  loaded.set(path, module);
  script.runInThisContext()(module, module.exports, requireChunk, __dirname);
  return module.exports;
}

void (requireChunk("./cli.cjs") as typeof import("./main.ts")).main().then((status) => {
  if (!isCacheComplete) {
    const entries = () =>
      [...loaded].map(
        ([path, { script, source }]) =>
          [path, { source: Buffer.from(source), bytecode: script.createCachedData() }] as const,
      );
    cache.update(() => new Map(entries()));
  }
  process.exit(status);
});
