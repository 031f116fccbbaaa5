// Each of these stands in for something of Node's, and has to give the same.
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { absolutePath } from "../../packages/runner/src/support/paths.ts";
import { rootPattern } from "../../packages/runner/src/system/files/patterns.ts";
import { readStats } from "../../packages/runner/src/system/files/stat.ts";
import { buildScript, sandbox } from "../support/sandbox.js";

test("readStats gives what fs does", () => {
  const box = sandbox({ file: "text", old: "", "naïve/☃": "" });
  box.link("link", "file");
  box.link("dangling", "nowhere");
  fs.chmodSync(box.path("file"), 0o751);
  fs.utimesSync(box.path("file"), 1_000_000.5, 1_700_000_000.123456);
  fs.utimesSync(box.path("old"), new Date(-86_400_000), new Date(-86_400_000));
  const facts = (s) =>
    s && [s.mode, s.size, s.ino, s.mtimeMs, s.ctimeMs, s.isFile(), s.isDirectory(), s.isSymbolicLink()];
  for (const call of ["stat", "lstat"]) {
    for (const name of ["file", "old", "naïve", "naïve/☃", "link", "dangling", "absent"]) {
      const expected = fs[`${call}Sync`](box.path(name), { throwIfNoEntry: false });
      expect(facts(readStats(call, box.path(name))), `${call} ${name}`).toEqual(facts(expected));
    }
    expect(() => readStats(call, `${box.path("file")}\0more`)).toThrow("null bytes");
  }
});

test("with --pending-deprecation, a build says nothing more and finds the same files", async () => {
  const box = sandbox({
    "in/a": "",
    "build.ts": buildScript('tasks.register("copy", Copy, (task) => task.from("in").into("out"));'),
  });
  await box.succeeds("copy");
  const { stdout, stderr } = await box.succeeds("copy", { env: { NODE_PENDING_DEPRECATION: "1" } });
  expect([stdout.split("\n")[0], stderr]).toEqual(["> Task :copy UP-TO-DATE", ""]);
});

const dirs = fc.constantFrom(path.resolve("/"), path.resolve("/shop/app"));
const paths = fc
  .array(fc.constantFrom("", ".", "..", "...", ".a", "a.", "b"), { maxLength: 5 })
  .map((s) => s.join("/"));

test("absolutePath gives what path.resolve does", () => {
  const property = fc.property(dirs, paths, (dir, file) => {
    expect(absolutePath(dir, file)).toBe(path.resolve(dir, file));
    expect(rootPattern(dir, `${file}/*.ts`).base).toBe(path.resolve(dir, `${file}/`));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
