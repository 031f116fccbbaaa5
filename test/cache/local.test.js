import fs from "node:fs";
import { expect, test } from "vitest";
import { entryBytes } from "../../packages/runner/src/storage/cache/entry.ts";
import { hashOf } from "../../packages/runner/src/support/hash.ts";
import { buildScript, sandbox, WITH_PLUGIN } from "../support/sandbox.js";

const CACHE = "../home/build-cache-1";
const cacheable = (line, more = "") =>
  sandbox({
    in: "1",
    "build.ts": buildScript(
      `tasks.register("gen", Exec, (task) => { task.shell(${JSON.stringify(line)}); task.inputs.file("in"); task.outputs.dir("out"); task.cacheable = true; ${more} });`,
    ),
  });

test("a hit in another checkout replays the output, and restores modes, links and empty folders", async () => {
  const box = cacheable(
    "echo made; cd out; cp ../in run; chmod 750 run; ln -s run link; mkdir -p deep/empty",
    "task.doLast(() => project.dir);",
  );
  fs.cpSync(box.dir, box.path("../elsewhere"), { recursive: true });
  await box.succeeds("gen");
  expect((await box.succeeds("gen", { cwd: "../elsewhere" })).stdout).toContain("> Task :gen FROM-CACHE\nmade\n");
  expect(fs.statSync(box.path("../elsewhere/out/run")).mode & 0o777).toBe(0o750);
  expect(fs.readlinkSync(box.path("../elsewhere/out/link"))).toBe("run");
  expect(box.exists("../elsewhere/out/deep/empty")).toBe(true);
  expect(await box.outcome("gen", { cwd: "../elsewhere" })).toBe("UP_TO_DATE");
  expect(fs.statSync(box.path(CACHE)).mode & 0o777).toBe(0o700);
});

test("qa, prod and qa again hits, by tracked reads alone", async () => {
  const box = sandbox({
    "settings.ts": WITH_PLUGIN,
    "tsbuild-qa.properties": "host=qa\nqaOnly=1",
    "tsbuild-prod.properties": "host=prod\nprodOnly=2",
    "build.ts": buildScript(`tasks.register("gen", (task) => {
      task.outputs.dir("out");
      task.cacheable = true;
      task.doLast(() => fs.writeFileSync(project.file("out/" + project.property("host")), project.property(project.property("host") + "Only")));
    });`),
  });
  const seen = [];
  for (const name of ["qa", "prod", "qa"]) seen.push(await box.outcome(`gen -PenvironmentName=${name}`));
  expect(seen).toEqual(["SUCCESS", "SUCCESS", "FROM_CACHE"]);
  expect(box.tree("out")).toEqual({ qa: "1" });
  expect(await box.outcome("gen -PenvironmentName=prod -PprodOnly=3")).toBe("SUCCESS");
});

test.each(["--no-build-cache", "-Porg.gradle.caching=false", "--rerun-tasks"])("%s does not use it", async (flag) => {
  const box = cacheable("cp in out");
  await box.succeeds("gen");
  box.remove("out");
  expect(await box.outcome(`gen ${flag}`)).toBe("SUCCESS");
});

test("tsbuild.caching.debug prints what goes into the key", async () => {
  const { stdout } = await cacheable("cp in out").succeeds("gen -Ptsbuild.caching.debug=true");
  for (const part of ["its command", "input file in", "the lockfile", "cache key"])
    expect(stdout).toContain(`  ${part}\n`);
});

test("nothing is stored while the outputs hold a file that no task accounts for", async () => {
  const box = cacheable("cp in out").write({ "out/stranger": "" });
  expect((await box.succeeds("gen -i")).stdout).toContain("no task accounts for: out/stranger");
  expect(box.tree(CACHE)).toEqual({});
});

test("a cacheable task's commands see only declared variables, and a failure says so", async () => {
  const box = cacheable(
    'echo "$DECLARED,$PASSED,$HIDDEN"; test -n "$HIDDEN"',
    'task.inputs.env("DECLARED"); task.passEnv("PASS*"); task.cacheable = !project.hasProperty("open");',
  );
  const env = { DECLARED: "a", PASSED: "b", HIDDEN: "c" };
  const { stdout, stderr } = await box.fails("gen", { env });
  expect(stdout).toContain("a,b,\n");
  expect(stderr).toContain("environment variables were withheld");
  expect((await box.succeeds("gen -Popen", { env })).stdout).toContain("a,b,c\n");
});

test("the entries unused for longest are evicted", async () => {
  const box = cacheable("head -c 40000 /dev/zero > out/big").write({
    "tsbuild.properties": "tsbuild.cache.local.maxSize=100KB",
  });
  const seen = [];
  for (const text of ["1", "2", "1", "3", "1", "2"]) seen.push(await box.write({ in: text }).outcome("gen"));
  expect(seen).toEqual(["SUCCESS", "SUCCESS", "FROM_CACHE", "SUCCESS", "FROM_CACHE", "SUCCESS"]);
});

test.each([
  ["missing", (box) => box.remove(`${CACHE}.size`)],
  ["damaged", (box) => box.write({ [`${CACHE}.size`]: `${Date.now()}\nx` })],
  ["older than a day", (box) => box.write({ [`${CACHE}.size`]: "1\n0" })],
])("entries that no build has counted are evicted when the running total is %s", async (_, spoil) => {
  const box = cacheable("cp in out").write({ "tsbuild.properties": "tsbuild.cache.local.maxSize=100KB" });
  await box.succeeds("gen");
  box.write({ [`${CACHE}/uncounted`]: "x".repeat(200_000), in: "2" });
  await box.succeeds("gen");
  expect(box.tree(CACHE)).toHaveProperty("uncounted");
  await spoil(box).write({ in: "3" }).succeeds("gen");
  expect(box.tree(CACHE)).not.toHaveProperty("uncounted");
});

const emptyFile = (path) => ({ type: "file", path, mode: 0o644, size: 0, hash: hashOf("") });

test.each([
  ["truncated", (box, key) => box.read(`${CACHE}/${key}`, null).subarray(0, -1)],
  ["altered", (box, key) => box.read(`${CACHE}/${key}`).replace(/1$/, "2")],
  ["outside the outputs", entryWith(emptyFile("out/first"), emptyFile("evil"))],
  ["climbing out", entryWith(emptyFile("out/first"), emptyFile("out/../evil"))],
  ["written through a link", entryWith({ type: "link", path: "out/up", target: ".." }, emptyFile("out/up/evil"))],
])("an entry that is %s is a miss with a warning, and writes nothing", async (_, damage) => {
  const box = cacheable("cp in out");
  await box.succeeds("gen");
  const [key] = Object.keys(box.tree(CACHE));
  box.write({ [`${CACHE}/${key}`]: damage(box, key) }).remove("out");
  const result = await box.succeeds("gen");
  expect(result.task(":gen").outcome).toBe("SUCCESS");
  expect(result.stderr).toMatch(/^Warning: The local cache's entry for :gen was not used, because .*\n$/);
  expect([box.tree("out"), box.exists("evil")]).toEqual([{ in: "1" }, false]);
});

/** An entry with a right checksum. Its files are empty, so it is only its manifest. */
function entryWith(...items) {
  return (box, key) => entryBytes({ key, log: [], items }, box.dir).next().value;
}
