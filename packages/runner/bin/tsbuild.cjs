#!/usr/bin/env node
// Runs the bundle with V8's code cache, which spares every start from compiling it. Node has that built in only from 22.
const fs = require("node:fs");
const path = require("node:path");
const vm = require("node:vm");

// V8 caches only the functions that have been called, and one build does not call them all. So the first few add to it.
const RUNS_THAT_WRITE = 5;
const IS_BUILD = !process.argv.some((word) =>
  /^(?:-h|-v|--help|--version|--completion|--get-yargs-completions)$/.test(word),
);

const bundle = path.join(__dirname, "..", "dist", "tsbuild.cjs");
const cacheFile = path.join(__dirname, "..", ".cache", `${process.version}-${process.platform}-${process.arch}`);
if (process.versions.bun)
  refuse(
    "tsbuild runs on Node, but Bun's own runtime has started it.",
    "Install Node 20.19 or later, and use 'bun run tsbuild', without --bun or the setting run.bun in bunfig.toml.",
  );
const source = readBundle();
// V8 takes any source of the same length for the same one, so the bundle starts with a hash of itself.
const firstLine = source.slice(0, source.indexOf("\n"));

function refuse(problem, remedy) {
  fs.writeSync(2, `${problem}\n${remedy}\n`);
  process.exit(1);
}

function readBundle() {
  try {
    return fs.readFileSync(bundle, "latin1");
  } catch (error) {
    if (error.code !== "ENOENT") throw error;
    return refuse(
      `This copy of tsbuild was not built: ${bundle} is missing.`,
      "In a clone, run 'npx --yes pnpm@10 install'. An install from git needs npm or pnpm, with scripts allowed.\n" +
        "With Bun or Yarn, install the tarballs instead. docs/guides/install.md in tsbuild's repository has the commands.",
    );
  }
}

function readCache() {
  try {
    const bytes = fs.readFileSync(cacheFile);
    const end = bytes.indexOf("\n");
    const header = JSON.parse(bytes.toString("latin1", 0, end));
    return header.firstLine === firstLine ? { runs: header.runs, data: bytes.subarray(end + 1) } : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(runs) {
  const partial = `${cacheFile}.${process.pid}`;
  try {
    fs.mkdirSync(path.dirname(cacheFile), { recursive: true });
    // Padded, because V8 copies data that is not aligned.
    fs.writeFileSync(partial, `${JSON.stringify({ firstLine, runs }).padEnd(127)}\n`);
    fs.appendFileSync(partial, script.createCachedData(), { flush: true });
    fs.renameSync(partial, cacheFile);
  } catch {
    // A read-only installation just starts more slowly.
  }
}

const cache = readCache();
const script = new vm.Script(source, { filename: bundle, cachedData: cache?.data });
const runs = cache && !script.cachedDataRejected ? cache.runs : 0;
if (runs < RUNS_THAT_WRITE && IS_BUILD) process.on("exit", () => writeCache(runs + 1));
script.runInThisContext()(require, bundle, path.dirname(bundle));
