// Starts the command in every package, with no order, hashing or cache. Given a third argument, it first has esbuild
// compile every build.ts in one call, and runs none of them.
const { spawn } = require("node:child_process");
const fs = require("node:fs");
const Module = require("node:module");
const path = require("node:path");

const [command, workers, compiles] = process.argv.slice(2);
const waiting = fs.readdirSync(".").filter((each) => /^p\d+$/.test(each));

if (compiles) {
  process.env.ESBUILD_WORKER_THREADS = "0";
  const esbuild = Module.createRequire(path.join(__dirname, "../../packages/runner/package.json"))("esbuild");
  const entryPoints = waiting.map((name) => `${name}/build.ts`);
  esbuild.buildSync({ entryPoints, format: "cjs", sourcemap: true, outdir: "out", write: false });
}

function startNext() {
  const cwd = waiting.shift();
  if (cwd) spawn(command, { cwd, shell: true, stdio: "inherit" }).on("close", startNext);
}

console.log(`${waiting.length} executed`);
for (let worker = 0; worker < workers; worker++) startNext();
