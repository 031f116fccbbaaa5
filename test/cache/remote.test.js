import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { hasNginx, startNginx, startStub, startTurborepoCache } from "../support/cache-servers.js";
import { buildScript, outcomes, sandbox, settingsScript } from "../support/sandbox.js";

const project = (remote) =>
  sandbox({
    "settings.ts": settingsScript(`settings.apply(propertiesPlugin); settings.buildCache.remote = ${remote};`),
    "tsbuild.properties": "host=example\ndbPassword=pw",
    "plain/a": "@host@",
    "secret/a": "@dbPassword@",
    "build.ts": buildScript(`
      tasks.configureEach((task) => { task.cacheable = true; });
      for (const name of ["plain", "secret"]) {
        const prep = tasks.register(name, Copy, (task) => task.from(name).into("out/" + name).filter(replaceTokens(project.filterTokens)));
        tasks.register(name + "Zip", Zip, (task) => task.from(prep).archive("out/" + name + ".zip"));
      }
      tasks.register("byPath", Tar, (task) => task.from("out/secret").archive("out/by-path.tar"));`),
  });
const asNewMachine = (box) => box.remove("out", ".tsbuild", "../home") ?? box;

describe.each([
  {
    name: "turborepo-remote-cache",
    start: startTurborepoCache,
    isThere: true,
    credentials: 'protocol: "turborepo", token: () => settings.findProperty("cacheToken")',
  },
  {
    name: "nginx",
    start: startNginx,
    isThere: hasNginx,
    credentials: 'username: "ci", password: () => settings.findProperty("cacheToken")',
  },
])("with $name", ({ start, isThere, credentials }) => {
  test.skipIf(!isThere)(
    "pushing is opt-in, another machine hits, secrets stay home, and a refusal is one warning",
    async () => {
      const url = await start("right-credential");
      const box = project(`{ url: "${url}", ${credentials} }`);
      const env = { TSBUILD_PROJECT_cacheToken: "right-credential" };
      const onNewMachine = async (args) => outcomes(await asNewMachine(box).succeeds(args, { env }));

      await onNewMachine("plain");
      expect(await onNewMachine("plainZip secretZip -Ptsbuild.cache.remote.push=true")).toMatchObject({
        ":plain": "SUCCESS",
      });
      await box.succeeds("byPath", { env: { ...env, TSBUILD_CACHE_REMOTE_PUSH: "true" } });
      expect(await onNewMachine("plainZip secretZip byPath")).toEqual({
        ":plain": "FROM_CACHE",
        ":plainZip": "FROM_CACHE",
        ":secret": "SUCCESS",
        ":secretZip": "SUCCESS",
        ":byPath": "SUCCESS",
      });
      expect(box.read("out/plain/a")).toBe("example");
      expect(await onNewMachine("plain --offline")).toEqual({ ":plain": "SUCCESS" });

      const { stderr, output } = await asNewMachine(box).succeeds("plainZip -d -PcacheToken=wrong-credential");
      expect(stderr).toMatch(/^Warning: The remote cache at \S+ answered 401 .*check the credentials.*\n$/);
      expect(output).not.toContain("wrong-credential");
    },
  );
});

test.each([
  ["down", (request) => request.socket.destroy(), "cannot be reached"],
  ["silent", () => {}, "did not answer within 300 ms"],
  ["failing", (_, response) => response.writeHead(503).end(), "answered 503"],
  ["full", (request, response) => response.writeHead(request.method === "GET" ? 404 : 413).end(), "too large"],
])("a remote that is %s gives one warning, and the build goes on", async (_, handler, warning) => {
  const url = await startStub(handler);
  const { stderr } = await project(
    `{ url: "${url.replace("//", "//ci:url-password@")}", push: true, timeout: 300 }`,
  ).succeeds("plainZip");
  expect(stderr.trim().split("\n")).toEqual([expect.stringContaining(warning)]);
  expect(stderr).not.toContain("url-password");
});

test("credentials do not follow a redirect to another host, and a truncated download is a miss", async () => {
  const store = new Map();
  const seen = { front: new Set(), back: new Set() };
  let cut = 0;
  const back = await startStub(async (request, response) => {
    seen.back.add(request.headers.authorization);
    if (request.method === "PUT") store.set(request.url, Buffer.concat(await request.toArray()));
    const body = store.get(request.url);
    response
      .writeHead(body ? 200 : 404)
      .end(request.method === "GET" ? body?.subarray(0, body.length - cut) : undefined);
  });
  const front = await startStub((request, response) => {
    seen.front.add(request.headers.authorization);
    request.resume().on("end", () => response.writeHead(307, { location: back + request.url }).end());
  });
  const box = project(`{ url: "${front}", push: true, token: "the-token" }`);
  await box.succeeds("plain");
  expect(await asNewMachine(box).outcome("plain")).toBe("FROM_CACHE");
  expect(seen).toEqual({ front: new Set(["Bearer the-token"]), back: new Set([undefined]) });

  cut = 20;
  const result = await asNewMachine(box).succeeds("plain");
  expect(result.stderr).toContain("The remote cache's entry for :plain was not used, because it is truncated");
  expect(fs.readdirSync(box.path("out/plain"))).toEqual(["a"]);
});
