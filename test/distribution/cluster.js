import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, test } from "vitest";
import { freePort, startTurborepoCache } from "../support/cache-servers.js";
import { locate } from "../support/programs.js";
import { buildScript, REPOSITORY, Sandbox, settingsScript, until } from "../support/sandbox.js";

/** Temporal orders by priority only within each partition of a queue. */
const ONE_PARTITION = ["Read", "Write"].map(
  (kind) => `--dynamic-config-value=matching.numTaskqueue${kind}Partitions=1`,
);

const PLUGIN = path.join(REPOSITORY, "packages", "temporal-plugin");
export const hasTemporal = locate("temporal") && fs.existsSync(path.join(PLUGIN, "node_modules", "@temporalio"));
if (!hasTemporal) console.warn("Skipping tests that need temporal and its SDK. .ci/run installs them.");

export const testWithTemporal = hasTemporal ? test : test.skip;

export const SETTINGS = settingsScript(
  "settings.apply(temporalPlugin);",
  'import { temporalPlugin } from "@tsbuild/temporal-plugin";',
);

/** In a build script: `add` registers a cacheable command that writes `out/<name>`, and notes each run in `../ran`. */
const PRELUDE = `const add = (name, line, more = () => {}) => tasks.register(name, Exec, (task) => {
  task.shell("echo " + name + " >> ../ran; " + line).passEnv("MEET");
  task.outputs.file("out/" + name);
  task.cacheable = true;
  more(task);
});`;

/** A Temporal server and a cache server for one test file, and checkouts that use them. */
export function useCluster() {
  const endings = [];
  const onEnd = (end) => endings.push(end);
  const shared = {};

  function temporaryBox() {
    const box = new Sandbox();
    onEnd(() => box.dispose());
    return box;
  }

  beforeAll(async () => {
    if (!hasTemporal) return;
    const port = await freePort();
    const home = temporaryBox();
    const address = `127.0.0.1:${port}`;
    const options = { env: { PATH: process.env.PATH, HOME: home.dir }, stdio: "ignore" };
    const server = spawn(
      "temporal",
      ["server", "start-dev", "--ip=127.0.0.1", `--port=${port}`, "--headless", ...ONE_PARTITION],
      options,
    );
    const exit = once(server, "exit");
    onEnd(() => server.kill("SIGKILL") && exit);
    const cache = await startTurborepoCache("cache-token", onEnd);
    const describe = ["operator", "namespace", "describe", "--namespace=default", `--address=${address}`];
    await until(() => promisify(execFile)("temporal", describe, { env: options.env }).catch(() => false));
    Object.assign(shared, { address, cache, meeting: home.dir });
  });
  afterAll(async () => {
    for (const end of endings.toReversed()) await end();
  });

  return {
    /** A folder that every machine's tasks see as `$MEET`, to wait for each other and for the test. */
    meeting: (name) => path.join(shared.meeting, name),

    /** A machine with its own checkout and user home. Those with the same `queue` work together. */
    machine(queue, script, files = {}) {
      const box = temporaryBox().write({
        "settings.ts": SETTINGS,
        "build.ts": buildScript(`${PRELUDE}\n${script}`),
        "../ran": "",
        "../home/tsbuild.properties": [
          `tsbuild.temporal.address=${shared.address}`,
          `tsbuild.temporal.taskQueue=${queue}`,
          "tsbuild.temporal.wait=40",
          `tsbuild.cache.remote.url=${shared.cache}`,
          "tsbuild.cache.remote.protocol=turborepo",
          "tsbuild.cache.remote.token=cache-token",
          "tsbuild.cache.remote.push=true",
        ].join("\n"),
        ...files,
      });
      const env = box.env.bind(box);
      return Object.assign(box, {
        env: (added) => env({ MEET: shared.meeting, NO_PROXY: "*", no_proxy: "*", ...added }),
        /** The tasks that have run here since this was last asked. */
        ran() {
          const names = box.read("../ran").split("\n").filter(Boolean);
          box.write({ "../ran": "" });
          return names;
        },
      });
    },

    async withClient(use) {
      const { Client, Connection } = createRequire(path.join(PLUGIN, "package.json"))("@temporalio/client");
      const connection = await Connection.connect({ address: shared.address });
      return use(new Client({ connection })).finally(() => connection.close());
    },
  };
}

export async function startAgent(box, name, options) {
  const agent = box.start(`agent --name=${name} ${options}`);
  await agent.waitFor(`Agent ${name} takes tasks`);
  return agent;
}
