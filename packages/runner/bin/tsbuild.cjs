#!/usr/bin/env node
// Runs the bundle's chunks with V8's code cache, which spares every start from compiling them. Node has that built in
// only from 22.
const fs = require("node:fs");
const path = require("node:path");
const vm = require("node:vm");

// V8 caches only the functions that have been called, and one build does not call them all. So the first few add to it.
const RUNS_THAT_WRITE = 5;
const IS_BUILD = !process.argv.some((word) =>
  /^(?:-h|-v|--help|--version|--completion|--get-yargs-completions)$/.test(word),
);

const dist = path.join(__dirname, "..", "dist");
const cacheDir = path.join(__dirname, "..", ".cache", `${process.version}-${process.platform}-${process.arch}.chunks`);
// Chunks are also read after scripts have started, when `fs` records its calls.
const { readFileSync } = fs;
const loaded = new Map();
let bundleHash;

function refuse(problem, remedy) {
  fs.writeSync(2, `${problem}\n${remedy}\n`);
  process.exit(1);
}

/** Each chunk starts with a hash of the whole bundle. */
function readChunk(file) {
  let source = "";
  try {
    source = readFileSync(file, "latin1");
  } catch (error) {
    if (error.code !== "ENOENT") throw error;
    if (!bundleHash)
      refuse(
        `This copy of tsbuild was not built: ${file} is missing.`,
        "In a clone, run 'npx --yes pnpm@10 install'. An install from git needs npm or pnpm, with scripts allowed.\n" +
          "With Bun or Yarn, install the tarballs instead. docs/guides/install.md in tsbuild's repository has the commands.",
      );
  }
  bundleHash ??= source.slice(0, source.indexOf("\n"));
  if (source.startsWith(bundleHash)) return source;
  throw new Error("tsbuild was replaced or removed while this build was running. Run the build again.");
}

/** V8 takes any source of the same length for the same one, so the cache holds the bundle's hash. */
function readCache(file) {
  try {
    const bytes = readFileSync(file);
    const end = bytes.indexOf("\n");
    const header = JSON.parse(bytes.toString("latin1", 0, end));
    return header.bundleHash === bundleHash ? { runs: header.runs, data: bytes.subarray(end + 1) } : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(file, script, runs) {
  const partial = `${file}.${process.pid}`;
  try {
    fs.mkdirSync(cacheDir, { recursive: true });
    // Padded, because V8 copies data that is not aligned.
    fs.writeFileSync(partial, `${JSON.stringify({ bundleHash, runs }).padEnd(127)}\n`);
    fs.appendFileSync(partial, script.createCachedData(), { flush: true });
    fs.renameSync(partial, file);
  } catch {
    // A read-only installation just starts more slowly.
  }
}

const unsettled = [];
process.on("exit", () => {
  for (const write of unsettled) write();
});

function load(id) {
  if (!id.startsWith("./")) return require(id);
  if (!loaded.has(id)) {
    const [file, cacheFile] = [dist, cacheDir].map((dir) => dir + path.sep + id.slice(2));
    const source = readChunk(file);
    const cache = readCache(cacheFile);
    const script = new vm.Script(source, { filename: file, cachedData: cache?.data });
    const runs = cache && !script.cachedDataRejected ? cache.runs : 0;
    if (runs < RUNS_THAT_WRITE && IS_BUILD) unsettled.push(() => writeCache(cacheFile, script, runs + 1));
    loaded.set(id, {});
    script.runInThisContext()(loaded.get(id), load, file, dist);
  }
  return loaded.get(id);
}

if (process.versions.bun)
  refuse(
    "tsbuild runs on Node, but Bun's own runtime has started it.",
    "Install Node 20.19 or later, and use 'bun run tsbuild', without --bun or the setting run.bun in bunfig.toml.",
  );
load("./tsbuild.cjs");
