// Node's entry point. Compiling the bundle would take longer than a whole load, so V8's bytecode for it is kept.
import { accessSync, constants, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Script } from "node:vm";

/** A hash of the bundle, from the build. V8 itself only checks a cache against the length of the source. */
declare const BUILD_ID: string;

interface Bundle {
  main(): Promise<number>;
}

const bundlePath = join(__dirname, "cli.cjs");
const cacheName = `${BUILD_ID}-${process.version}-${process.arch}`;
const userCache = join(process.env.XDG_CACHE_HOME || join(process.env.HOME ?? "/", ".cache"), "envloom", "code");
const cachePaths = [join(__dirname, "..", "code", cacheName), join(userCache, cacheName)];

/** A cache is a line that lists the modules compiled in it, then the bytecode. */
function readCache(): { modules: string[]; bytecode: Buffer } | undefined {
  for (const path of cachePaths.toReversed()) {
    try {
      const owner = statSync(path, { throwIfNoEntry: false })?.uid;
      if (owner !== 0 && owner !== process.getuid?.()) continue;
      const stored = readFileSync(path);
      const end = stored.indexOf("\n");
      const [length, ...modules] = stored.toString("latin1", 0, end).trimEnd().split(" ");
      if (Number(length) === stored.length - end - 1) return { modules, bytecode: stored.subarray(end + 1) };
    } catch {
      // Without a cache the start is only slower.
    }
  }
  return undefined;
}

function writeCache(modules: Set<string>, bytecode: Buffer): void {
  const header = [bytecode.length, ...modules].join(" ");
  // V8 copies bytecode that is not aligned.
  const content = Buffer.concat([
    Buffer.from(`${header.padEnd(Math.ceil((header.length + 1) / 8) * 8 - 1)}\n`),
    bytecode,
  ]);
  for (const path of cachePaths) {
    const draft = `${path}.${process.pid}`;
    try {
      mkdirSync(dirname(path), { recursive: true, mode: path.startsWith(userCache) ? 0o700 : 0o755 });
      accessSync(dirname(path), constants.W_OK);
    } catch {
      continue;
    }
    try {
      writeFileSync(draft, content, { mode: 0o644 });
      renameSync(draft, path);
    } catch {
      rmSync(draft, { force: true });
    }
    return;
  }
}

const cache = readCache();
const script = new Script(readFileSync(bundlePath, "latin1"), { filename: bundlePath, cachedData: cache?.bytecode });
const modulesUsed = new Set<string>();
const bundle = { exports: {} as Bundle };
script.runInThisContext()(bundle, require, __dirname, modulesUsed);

void bundle.exports.main().then((status) => {
  const compiled = new Set(script.cachedDataRejected ? [] : cache?.modules);
  // Functions are compiled as they first run, so the cache grows to cover what this user does.
  if ([...modulesUsed].some((name) => !compiled.has(name))) {
    writeCache(new Set([...compiled, ...modulesUsed]), script.createCachedData());
  }
  process.exit(status);
});
