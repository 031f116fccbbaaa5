import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { hasNginx, startMemoryCache, startNginx, startStub, startTurborepoCache } from "../support/cache-servers.js";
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

describe("a server in trouble", () => {
  test.each([429, 500, 502, 503])("%i is tried again, for uploads and downloads", async (status) => {
    let count = 0;
    const { url } = await startMemoryCache(() => (++count % 2 === 1 ? [status] : undefined));
    const box = project(`{ url: "${url}", push: true }`);
    expect((await box.succeeds("plain")).stderr).toBe("");
    expect(await asNewMachine(box).outcome("plain")).toBe("FROM_CACHE");
  });

  test("a Retry-After beyond the time-out is not waited for", async () => {
    const { url, requests } = await startMemoryCache(() => [429, { "retry-after": "3600" }]);
    expect((await project(`{ url: "${url}" }`).succeeds("plain")).stderr).toContain("answered 429");
    expect(requests).toHaveLength(1);
  });

  /** Five tasks, one after another. */
  const chain = (url) =>
    project(`{ url: "${url}", push: true, timeout: 300 }`).write({
      "build.ts": buildScript(`for (const name of "abcde") tasks.register(name, (task) => {
        task.cacheable = true;
        task.outputs.file("out/" + name);
        task.doLast(() => fs.writeFileSync("out/" + name, name));
      });`),
    });

  test.each([401, 403, 413, 500])("uploads that get %i give one warning, and downloads go on", async (status) => {
    let refuses = false;
    const { url } = await startMemoryCache(({ method }) => refuses && method === "PUT" && [status]);
    const box = chain(url);
    await box.succeeds("e");
    refuses = true;
    const result = await asNewMachine(box).succeeds("a b c d e");
    expect(outcomes(result)[":e"]).toBe("FROM_CACHE");
    expect(result.stderr.trim().split("\n")).toEqual([expect.stringContaining(`answered ${status}`)]);
  });

  test("entries that are too large do not keep a smaller one from being pushed", async () => {
    let uploads = 0;
    const { url } = await startMemoryCache(({ method }) => method === "PUT" && ++uploads < 5 && [413]);
    const box = chain(url);
    await box.succeeds("a b c d e");
    expect(await asNewMachine(box).outcome("e")).toBe("FROM_CACHE");
  });
});

describe("proxies", () => {
  const through = (variables) => {
    const names = ["http_proxy", "https_proxy", "all_proxy", "no_proxy"].flatMap((name) => [name, name.toUpperCase()]);
    return { env: { ...Object.fromEntries(names.map((name) => [name, undefined])), ...variables } };
  };

  test("HTTP_PROXY carries uploads and downloads, unless NO_PROXY names the host", async () => {
    const [server, proxy] = [await startMemoryCache(), await startMemoryCache()];
    const box = project(`{ url: "${server.url}", push: true }`);
    const HTTP_PROXY = proxy.url.replace("//", "//me:50%off@");
    await box.succeeds("plain", through({ HTTP_PROXY }));
    expect(await asNewMachine(box).outcome("plain", through({ HTTP_PROXY }))).toBe("FROM_CACHE");
    expect(server.requests).toEqual([]);
    expect(proxy.requests[0].url).toContain(server.url);
    expect(proxy.requests[0].headers["proxy-authorization"]).toBe(`Basic ${btoa("me:50%off")}`);
    expect(await asNewMachine(box).outcome("plain", through({ HTTP_PROXY, NO_PROXY: "127.0.0.1" }))).toBe("SUCCESS");
    expect(server.entries.size).toBeGreaterThan(0);
  });

  test.each([
    ["refuses", (socket) => socket.end("HTTP/1.1 407 No\r\n\r\n"), "check the proxy's credentials"],
    ["is silent", (socket) => socket.on("error", () => {}).resume(), "did not answer within 1000 ms"],
  ])("HTTPS_PROXY is asked for a tunnel, and one that %s is a warning", async (_, answer, warning) => {
    const { host } = new URL((await startMemoryCache()).url);
    const tunnels = [];
    const proxy = await startStub(undefined, ({ url, headers }, socket) => {
      tunnels.push([url, headers.authorization]);
      answer(socket);
    });
    const box = project(`{ url: "https://${host}", token: "the-token", timeout: 1000 }`);
    expect((await box.succeeds("plain", through({ HTTPS_PROXY: new URL(proxy).host }))).stderr).toContain(warning);
    expect(tunnels).toEqual([[host, undefined]]);
  });

  test("a malformed one is named, and its password is not", async () => {
    const box = project(`{ url: "${(await startMemoryCache()).url}" }`);
    const { output } = await box.succeeds("plain", through({ HTTP_PROXY: "http://me:hunter/two@127.0.0.1:1" }));
    expect(output).toContain("HTTP_PROXY is not an http or https address");
    expect(output).not.toContain("hunter");
  });
});

describe("addresses", () => {
  test.each(["localhost:hunter/2", "localhost:4711/hunter", "localhost:4711#hunter", "ci:x@localhost?hunter"])(
    "credentials such as %s give an error that does not show them",
    async (credentials) => {
      const env = { TSBUILD_CACHE_REMOTE_URL: `http://${credentials}@127.0.0.1:1/` };
      const { output } = await project("undefined").fails("plain -s", { env });
      expect(output).toContain("The remote cache's url must be an http or https address, with any / ? # or @");
      expect(output).not.toMatch(/hunter|4711/);
    },
  );

  test("a % that starts no escape stands for itself", async () => {
    const { url, requests } = await startMemoryCache();
    await project(`{ url: "${url.replace("//", "//ci:100%sure%2F@")}/@team" }`).succeeds("plain");
    expect(requests[0].headers.authorization).toBe(`Basic ${btoa("ci:100%sure/")}`);
  });
});
