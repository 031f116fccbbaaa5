// State that a released version wrote for a traced task and for one in package mode.
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { Entry } from "../../packages/runner/src/storage/cache/entry.ts";
import { buildScript, sandbox } from "../support/sandbox.js";
import released from "./released-state.json";
import { testIn } from "./support.js";

const BUILD = buildScript(`for (const [name, dir] of [["traced", "dist"], ["byPackage", "out"]])
  tasks.register(name, Exec, (task) => { task.shell("mkdir -p " + dir + " && cp src/* " + dir).observed = true; });`);

testIn("trace")("its records, cache entries and backups all open", async () => {
  const box = sandbox({ ...released.files, "settings.ts": "", "build.ts": BUILD }).commitAll();
  const entries = Object.keys(box.tree("../home/build-cache-1")).map((key) => {
    const file = path.join(box.home, "build-cache-1", key);
    return new Entry(file, fs.statSync(file).size, key).manifest.items.map((item) => item.path);
  });
  expect(entries.flat()).toEqual(expect.arrayContaining(["dist/a", "out/c"]));
  expect((await box.succeeds("inputs traced")).stdout).toMatch(/read .*src\/ {2}a, b, c.*dist\/ {2}a, b, c/s);

  box.write({ "dist/b": "edited" }).remove("src/b", "src/c");
  await box.succeeds("traced");
  await box.succeeds("byPackage -Ptsbuild.observe.mode=package");
  expect([box.tree("dist"), box.tree("out")]).toEqual([{ a: "a" }, { a: "a" }]);
  expect(box.kept().sort()).toEqual(["edited", "mine"]);
});
