// One cache for machines that differ. Each build is on a new machine: a fresh clone, a new home and no local cache.
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { expect, onTestFinished } from "vitest";
import { testIn, workspace } from "../observing/support.js";

/** Like Turborepo's API, it may keep the first upload of a key and ignore later ones. */
async function startServer() {
  const entries = new Map();
  const server = http.createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    if (request.method === "PUT" && !entries.has(request.url)) entries.set(request.url, body);
    response
      .writeHead(entries.has(request.url) ? 200 : 404)
      .end(request.method === "GET" ? entries.get(request.url) : "");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

const lockfile = (version) =>
  JSON.stringify({
    lockfileVersion: 3,
    packages: { "": {}, a: {}, b: { dependencies: { dep: "*" } }, "node_modules/dep": { version } },
  });

async function team(build, settings = "", mode = "auto") {
  const more = `settings.configureTasks("build", (task) => { task.cacheable = true; ${settings} });
    settings.buildCache.remote = { url: "${await startServer()}", push: true };`;
  const box = workspace(
    mode,
    { a: { build }, b: {} },
    { "a/src/x": "1", "a/README.md": "", "package-lock.json": lockfile("1") },
    more,
  );
  let count = 0;
  box.onNewMachine = async (env = {}, flags = "") => {
    const cwd = `../machine${++count}/${"deep/".repeat(count % 2)}checkout`;
    fs.cpSync(box.dir, box.path(cwd), { recursive: true });
    const HOME = box.path(`../home${count}`);
    const { tasks, stdout } = await box.succeeds(`build -i ${flags}`, {
      cwd,
      env: { HOME, TSBUILD_USER_HOME: HOME, CI: "", ...env },
    });
    return Object.assign(new String(tasks.at(-1).outcome), { stdout });
  };
  box.outcomeElsewhere = async (...args) => String(await box.onNewMachine(...args));
  return box;
}

const COPY = "mkdir -p dist && cat src/* > dist/x";
const PACKAGE_MODE = "-Ptsbuild.observe.mode=package";
const test = testIn("trace");

test("what CI traced serves a laptop with another PATH, locale, lockfile and README, and with no tracer", async () => {
  const box = await team(COPY);
  expect(await box.outcomeElsewhere({ CI: "true" })).toBe("SUCCESS");
  box.write({ "package-lock.json": lockfile("2"), "a/README.md": "More." });
  const laptop = { PATH: `${box.path("../more")}${path.delimiter}${process.env.PATH}`, LANG: "de_DE.UTF-8" };
  expect(await box.outcomeElsewhere(laptop, PACKAGE_MODE)).toBe("FROM_CACHE");

  // The server keeps the first index, and this result needs another.
  box.write({ "a/src/y": "2" });
  expect((await box.onNewMachine()).stdout).toContain(
    "The nearest result there differs in: the list of files in a/src.",
  );
  expect([await box.outcomeElsewhere(), await box.outcomeElsewhere({ CI: "true" })]).toEqual(["FROM_CACHE", "SUCCESS"]);
});

test("another program counts by its content, wherever it is installed, and ends portability", async () => {
  const box = await team(`greet && ${COPY}`, "task.portable = true;");
  const installedIn = (folder, text) => {
    fs.chmodSync(box.write({ [`../${folder}/greet`]: `#!/bin/sh\necho ${text}\n` }).path(`../${folder}/greet`), 0o755);
    return { PATH: `${box.path(`../${folder}`)}${path.delimiter}${process.env.PATH}` };
  };
  expect((await box.onNewMachine(installedIn("one", "hello"))).stdout).toContain("not portable, because it ran greet.");
  expect(await box.outcomeElsewhere(installedIn("two", "hello"))).toBe("FROM_CACHE");
  expect((await box.onNewMachine(installedIn("three", "other"))).stdout).toContain("differs in: the program greet.");
});

test("only a portable result serves another architecture, unless it holds a native binary", async () => {
  const outcomes = [];
  for (const [build, portable] of [
    [COPY, false],
    [COPY, true],
    ["mkdir -p dist && printf '\\177ELF..' > dist/x", true],
  ]) {
    const box = await team(build, `task.portable = ${portable};`);
    // esbuild asks `os`, and still has to find its own binary.
    const otherMachine = `require("os").arch = () => "${process.arch}"; Object.defineProperty(process, "arch", { value: "riscv64" });`;
    box.write({ "../other.cjs": otherMachine });
    await box.onNewMachine();
    const running = box.start("build", { nodeArgs: ["-r", box.path("../other.cjs")], env: { CI: "" } });
    expect(await running.exit, running.output).toBe(0);
    outcomes.push(running.output.includes("FROM-CACHE"));
  }
  expect(outcomes).toEqual([false, true, false]);
});

testIn("package")("package mode counts only its package's part of the lockfile", async () => {
  const box = await team(COPY, "", "package");
  await box.onNewMachine();
  expect(await box.write({ "package-lock.json": lockfile("2") }).outcomeElsewhere()).toBe("FROM_CACHE");
});

testIn("package")("a remote cache with no cacheable task gets a warning", async () => {
  const box = workspace(
    "package",
    { a: { build: "true" } },
    {},
    `settings.buildCache.remote = { url: "${await startServer()}" };`,
  );
  expect((await box.succeeds("build")).stderr).toContain("no task is cacheable");
});

test("in package mode, an edit to a patch that Bun's lockfile only names runs the packages that use it", async () => {
  const patchedDependencies = { "dep@1.0.0": "b/dep.patch" };
  const lock = {
    lockfileVersion: 1,
    workspaces: { "": {}, a: { name: "a", dependencies: { dep: "*" } } },
    packages: { dep: ["dep@1.0.0", "", {}, "sha512-A"] },
    patchedDependencies,
  };
  const box = workspace("package", { a: { build: COPY }, b: {} }, { "a/src/x": "1", "b/dep.patch": "1" });
  const manifest = { ...JSON.parse(box.read("package.json")), patchedDependencies };
  box.write({ "bun.lock": JSON.stringify(lock), "package.json": JSON.stringify(manifest) });
  await box.succeeds("build");
  expect((await box.write({ "b/dep.patch": "2" }).succeeds("build -i")).stdout).toContain("its part of the lockfile");
});
