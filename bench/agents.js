// Times --distribute on three agents with two workers each, and --shard on as many. Every task only sleeps, so one
// machine can stand in for all. It needs `temporal` on the path, and the SDK in packages/temporal-plugin.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const COMMAND = path.join(import.meta.dirname, "..", "packages", "runner", "bin", "tsbuild.cjs");
const MACHINES = [1, 2, 3];
const WORKERS = 2;

/** By name: how many seconds each task sleeps, and which it waits for. */
const even = Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`even${index}`, [4]]));
const uneven = {
  core: [4],
  ui: [4, "core"],
  api: [4, "core"],
  ...Object.fromEntries(
    [12, 2, 3, 8, 1, 2, 10, 4, 1, 6, 2, 3].map((seconds, index) => [
      `test${String(index).padStart(2, "0")}`,
      [seconds, ["ui", "api", "core", "core"][index % 4]],
    ]),
  ),
};

const base = fs.mkdtempSync(path.join(os.tmpdir(), "tsbuild-agents-"));
const children = [];
const entries = new Map();
const cache = http.createServer(async (request, response) => {
  if (request.method === "PUT") entries.set(request.url, Buffer.concat(await request.toArray()));
  response.writeHead(entries.has(request.url) ? 200 : 404);
  response.end(request.method === "GET" ? entries.get(request.url) : undefined);
});

async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server.address().port;
}

function start(program, args, dir, env) {
  const child = spawn(program, args, { cwd: dir, env: { PATH: process.env.PATH, HOME: dir, ...env } });
  const running = { output: "", exit: once(child, "close") };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (running.output += text));
  children.push({ child, running });
  return running;
}

async function waitFor(running, text) {
  let hasEnded = false;
  running.exit.then(() => (hasEnded = true));
  while (!running.output.includes(text)) {
    if (hasEnded) throw new Error(running.output);
    await sleep(50);
  }
}

/** Starts the command in a new checkout with an empty local cache. */
function onNewMachine(env, ...args) {
  const dir = fs.mkdtempSync(path.join(base, "machine-"));
  const files = {
    "settings.ts": `import { defineSettings } from "@tsbuild/runner";
      import { temporalPlugin } from "@tsbuild/temporal-plugin";
      export default defineSettings((settings) => settings.apply(temporalPlugin));`,
    "build.ts": `import { defineBuild, Exec } from "@tsbuild/runner";
      export default defineBuild(({ tasks }) => {
        for (const [name, [seconds, ...needs]] of Object.entries(${JSON.stringify({ ...even, ...uneven })}))
          tasks.register(name, Exec, (task) => {
            task.shell("sleep " + seconds + "; touch out/" + name).dependsOn(...needs).outputs.file("out/" + name);
            task.cacheable = true;
          });
      });`,
  };
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(dir, name), text);
  return start(process.execPath, [COMMAND, ...args], dir, env);
}

/** The time until the last of some builds has ended, starting with an empty remote cache. */
async function time(label, startBuilds) {
  entries.clear();
  const started = performance.now();
  for (const build of startBuilds()) {
    const [status] = await build.exit;
    if (status !== 0 || build.output.includes("Warning")) throw new Error(build.output);
  }
  console.log(`${label}: ${((performance.now() - started) / 1000).toFixed(1)} s`);
}

/** No schedule beats the longest chain, or all the work spread evenly. */
function ideal(graph) {
  const chain = (name) => graph[name][0] + Math.max(0, ...graph[name].slice(1).map(chain));
  const work = Object.values(graph).reduce((sum, [seconds]) => sum + seconds, 0);
  return Math.max(work / (MACHINES.length * WORKERS), ...Object.keys(graph).map(chain));
}

try {
  const probe = http.createServer();
  const port = await listen(probe);
  await once(probe.close(), "close");
  const env = {
    TSBUILD_TEMPORAL_ADDRESS: `127.0.0.1:${port}`,
    TSBUILD_CACHE_REMOTE_URL: `http://127.0.0.1:${await listen(cache)}`,
    TSBUILD_CACHE_REMOTE_PUSH: "true",
  };
  await waitFor(
    start("temporal", ["server", "start-dev", "--ip=127.0.0.1", `--port=${port}`, "--headless"], base),
    "Server:",
  );
  const workers = `--max-workers=${WORKERS}`;
  await Promise.all(MACHINES.map(() => waitFor(onNewMachine(env, "agent", workers), "takes tasks")));

  const build = (names, ...options) => onNewMachine(env, ...names, "--any-order", ...options);
  const tests = Object.keys(uneven).filter((name) => name.startsWith("test"));
  console.log(`${os.availableParallelism()} × ${os.cpus()[0].model}, Node ${process.version}`);
  await time(`even (ideal ${ideal(even)} s), --distribute`, () => [build(Object.keys(even), "--distribute")]);
  await time(`uneven (ideal ${ideal(uneven)} s), --distribute`, () => [build(tests, "--distribute")]);
  await time("uneven, --shard", () => MACHINES.map((index) => build(tests, workers, `--shard=${index}/3`)));
} finally {
  for (const { child } of children) child.kill();
  await Promise.allSettled(children.map(({ running }) => running.exit));
  cache.close().closeAllConnections();
  fs.rmSync(base, { recursive: true, force: true });
}
