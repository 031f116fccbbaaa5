#!/usr/bin/env node
// Runs the bundle with V8's code cache, which spares every start from compiling it. Node has that built in only from 22.
const fs = require("node:fs");
const path = require("node:path");
const vm = require("node:vm");

// V8 compiles a function when it is first called, so any run may have something to add. Finding out takes time, so only
// the first few do, and then one now and again: those may all have been `--help`.
const LEARNING_RUNS = 5;
const LATER_CHANCE = 1 / 16;
const WORTHWHILE_GROWTH = 1.02;

const bundle = path.join(__dirname, "..", "dist", "tsbuild.cjs");
const cacheFile = path.join(__dirname, "..", ".cache", `${process.version}-${process.platform}-${process.arch}`);
const source = fs.readFileSync(bundle, "latin1");
// V8 takes any source of the same length for the same one, so the bundle starts with a hash of itself.
const firstLine = source.slice(0, source.indexOf("\n"));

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
    const data = script.createCachedData();
    if (runs > LEARNING_RUNS && data.length < cache.data.length * WORTHWHILE_GROWTH) return;
    fs.mkdirSync(path.dirname(cacheFile), { recursive: true });
    // Padded, because V8 copies data that is not aligned.
    fs.writeFileSync(partial, `${JSON.stringify({ firstLine, runs }).padEnd(127)}\n`);
    fs.appendFileSync(partial, data, { flush: true });
    fs.renameSync(partial, cacheFile);
  } catch {
    // A read-only installation just starts more slowly.
  }
}

const cache = readCache();
const script = new vm.Script(source, { filename: bundle, cachedData: cache?.data });
const runs = cache && !script.cachedDataRejected ? cache.runs : 0;
if (runs < LEARNING_RUNS || Math.random() < LATER_CHANCE) process.on("exit", () => writeCache(runs + 1));
script.runInThisContext()(require, bundle, path.dirname(bundle));
