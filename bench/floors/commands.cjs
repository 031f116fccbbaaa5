// Starts the command in every package, with no order, hashing or cache. Given a third argument, it first has tsx compile
// each build.ts, and runs none of them.
const { spawn } = require("node:child_process");
const fs = require("node:fs");
const Module = require("node:module");
const path = require("node:path");

const [command, workers, compiles] = process.argv.slice(2);
const waiting = fs.readdirSync(".").filter((each) => /^p\d+$/.test(each));

if (compiles) {
  process.env.TSX_DISABLE_CACHE = "1";
  Module.createRequire(path.join(__dirname, "../../packages/runner/package.json"))("tsx/cjs/api").register();
  for (const name of waiting) Module._extensions[".ts"]({ exports: {}, _compile() {} }, path.resolve(name, "build.ts"));
}

function startNext() {
  const cwd = waiting.shift();
  if (cwd) spawn(command, { cwd, shell: true, stdio: "inherit" }).on("close", startNext);
}

console.log(`${waiting.length} executed`);
for (let worker = 0; worker < workers; worker++) startNext();
