import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { Signer } from "../../packages/runner/src/storage/cache/signature.ts";
import { startMemoryCache, startTurborepoCache } from "../support/cache-servers.js";
import { locate, testWith } from "../support/programs.js";
import { buildScript, sandbox, settingsScript } from "../support/sandbox.js";

const KEY = "a-made-up-key-of-thirty-two-bytes";
const signing = { TURBO_REMOTE_CACHE_SIGNATURE_KEY: KEY };

const project = (url) =>
  sandbox({
    "settings.ts": settingsScript(`settings.buildCache.remote = {
      url: "${url}", protocol: "turborepo", token: "the-token", push: true, signatureKey: () => settings.env("OWN_KEY") };`),
    "src/a": "text",
    "build.ts": buildScript(
      `tasks.register("copy", Copy, (task) => { task.from("src").into("out"); task.cacheable = true; });`,
    ),
  });
const onNewMachine = (box, env) => box.remove("out", ".tsbuild", "../home").succeeds("copy -d", { env });

test("turborepo-remote-cache serves what is signed, and another key gives a miss with a warning", async () => {
  const box = project(await startTurborepoCache("the-token", undefined, signing));
  await onNewMachine(box, signing);
  const hit = await onNewMachine(box, { OWN_KEY: KEY });
  expect(hit.tasks[0].outcome).toBe("FROM_CACHE");
  expect(JSON.stringify([hit.output, box.tree("..")])).not.toContain(KEY);

  const miss = await onNewMachine(box, { ...signing, OWN_KEY: "another-key" });
  expect(miss.tasks[0].outcome).toBe("SUCCESS");
  expect(miss.stderr).toContain("entry for :copy was not used, because its signature is wrong");
});

test("an unsigned entry is a miss, 409 is no failure, and a key needs Turborepo's protocol", async () => {
  let isFull = false;
  const box = project((await startMemoryCache(({ method }) => isFull && method === "PUT" && [409])).url);
  await onNewMachine(box);
  isFull = true;
  const { tasks, stderr } = await onNewMachine(box, signing);
  expect(tasks[0].outcome).toBe("SUCCESS");
  expect(stderr).toContain("it has no signature");
  expect(stderr).not.toContain("409");
  const { output } = await box.fails("copy -Ptsbuild.cache.remote.protocol=http", { env: { OWN_KEY: KEY } });
  expect(output).toContain("only that protocol carries signatures");
});

testWith("npm:turbo", "git")("a tag is the one that Turborepo computes", async () => {
  const { url, entries, requests } = await startMemoryCache();
  const box = sandbox({
    "package.json": '{"name":"a","packageManager":"npm@10.0.0","scripts":{"build":"echo built"}}',
    "package-lock.json": '{"lockfileVersion":3,"packages":{}}',
    "turbo.json": '{"remoteCache":{"signature":true},"tasks":{"build":{}}}',
  }).commitAll();
  const remote = { TURBO_API: url, TURBO_TOKEN: "the-token", TURBO_TEAMID: "team_one" };
  const quiet = { TURBO_TELEMETRY_DISABLED: "1", TURBO_NO_UPDATE_NOTIFIER: "1", npm_config_update_notifier: "false" };
  await promisify(execFile)(process.execPath, [`${locate("npm:turbo")}/bin/turbo`, "run", "build"], {
    cwd: box.dir,
    env: { PATH: process.env.PATH, ...box.env({ ...remote, ...quiet, ...signing }) },
  });
  const upload = requests.find(({ method }) => method === "PUT");
  const name = upload.url.split("/").at(-1);
  box.write({ body: entries.get(name) });
  const tag = await new Signer(KEY, "team_one").tagOf(name.split("?")[0], box.path("body"));
  expect(tag).toBe(upload.headers["x-artifact-tag"]);
});
