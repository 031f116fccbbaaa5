import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { testWith } from "../support/programs.js";
import { buildScript, COMMAND, sandbox, WITH_PLUGIN } from "../support/sandbox.js";

const prep = (files, { type = "Copy", options = "{}", more = "" } = {}) =>
  sandbox({
    "settings.ts": WITH_PLUGIN,
    "build.ts": buildScript(
      `tasks.register("prep", ${type}, (task) => { task.from("in").into("out").filter(replaceTokens(project.filterTokens, ${options})); ${more} });`,
    ),
    "in/a": "@v@",
    ...files,
  });
const modeOf = (box, name) => fs.statSync(box.path(name)).mode & 0o777;
const everything = (box) =>
  fs
    .readdirSync(box.dir, { recursive: true })
    .filter((name) => !name.startsWith(".tsbuild/"))
    .sort();

test.each([
  ["a missing token", { "in/new/z": "@absent@" }, /@absent@ has no value/],
  [
    "a folder in a file's place",
    { "in/z": "", "out/z/mine": "" },
    /Cannot write .*out\/z: a folder is in its place.*Move/s,
  ],
  ["a file in a folder's place", { "in/z/y": "", "out/z": "" }, /out\/z is a file, where a folder is needed.*Move/s],
])("%s leaves the destination as it was", async (_, files, message) => {
  const box = prep({ "in/old": "old" }, { options: '{ missing: "fail" }' });
  await box.succeeds("prep -Pv=qa");
  box.write(files).remove("in/old");
  const before = [everything(box), box.tree("out")];
  expect((await box.fails("prep -Pv=prod")).stderr).toMatch(message);
  expect([everything(box), box.tree("out")]).toEqual(before);
});

testWith("sh")("so does a disk that has no room, and the error names the file", async () => {
  const box = prep({ "in/big": "@v@".repeat(1_000_000) });
  await box.succeeds("prep -Pv=1");
  const { stderr } = spawnSync(
    "sh",
    ["-c", 'ulimit -f 4000; exec "$@"', "-", process.execPath, COMMAND, "prep", "-Pv=12345678"],
    {
      cwd: box.dir,
      env: { ...process.env, ...box.env() },
      encoding: "utf8",
    },
  );
  expect(stderr).toMatch(/Cannot write .*out\/big: it is larger than a file may be here.*Raise the limit/s);
  expect([box.read("out/a"), fs.readdirSync(box.path("out"))]).toEqual(["1", ["a", "big"]]);
});

test("an output file may turn from a file into a folder, and back", async () => {
  const box = prep({ "in/x": "file" });
  await box.succeeds("prep -Pv=1");
  box.remove("in/x");
  await box.write({ "in/x/y": "inner" }).succeeds("prep -Pv=1");
  expect(box.tree("out")).toEqual({ a: "1", "x/y": "inner" });
  box.remove("in/x");
  await box.write({ "in/x": "file" }).succeeds("prep -Pv=1");
  expect(box.tree("out")).toEqual({ a: "1", x: "file" });
});

test("neither a rewrite nor a restore widens what its owner made private", async () => {
  const box = prep({}, { more: "task.cacheable = true;" });
  await box.succeeds("prep -Pv=qa");
  fs.chmodSync(box.path("out/a"), 0o600);
  for (const [value, outcome] of [
    ["prod", "SUCCESS"],
    ["qa", "FROM_CACHE"],
    ["dev", "SUCCESS"],
  ])
    expect([await box.outcome(`prep -Pv=${value}`), modeOf(box, "out/a")]).toEqual([outcome, 0o600]);
});

test("a mode that came from the template follows the template", async () => {
  const box = prep();
  for (const mode of [0o600, 0o644]) {
    fs.chmodSync(box.path("in/a"), mode);
    await box.succeeds("prep -Pv=1");
    expect(modeOf(box, "out/a")).toBe(mode);
  }
  fs.chmodSync(box.path("out/a"), 0o600);
  await box.succeeds("prep -Pv=2");
  expect(modeOf(box, "out/a")).toBe(0o600);
});

test("a missing token's warning is repeated until the token has a value", async () => {
  const box = prep({ "in/b": "b" }, { more: "task.cacheable = true;" });
  const warning = "Warning: in/a:1: @v@ has no value.\n";
  const run = async (args) => box.succeeds(args).then(({ tasks, stderr }) => [tasks[0].outcome, stderr]);
  expect([await run("prep"), await run("prep")]).toEqual([
    ["SUCCESS", warning],
    ["UP_TO_DATE", warning],
  ]);
  box.remove("out");
  expect([await run("prep"), await run("prep")]).toEqual([
    ["FROM_CACHE", warning],
    ["UP_TO_DATE", warning],
  ]);
  box.write({ "in/b": "edited" });
  expect([await run("prep"), await run("prep -Pv=1")]).toEqual([
    ["SUCCESS", warning],
    ["SUCCESS", ""],
  ]);
});

test("a template that was left alone still has its tokens as inputs", async () => {
  const box = prep({ "in/b": "b" });
  await box.succeeds("prep -Pv=1");
  await box.write({ "in/b": "edited" }).succeeds("prep -Pv=1");
  await box.succeeds("prep -Pv=2");
  expect(box.tree("out")).toEqual({ a: "2", b: "edited" });
});

test("a new destination arrives whole, with ordinary folders, or not at all", async () => {
  const files = { "in/b": "b", "in/deep/er/c": "c", "in/z": "@absent@" };
  const box = prep(files, { options: '{ missing: "fail" }', more: 'task.into("out/new");' });
  await box.fails("prep -Pv=qa");
  const before = everything(box);
  expect(before.filter((name) => /^out|staging/.test(name))).toEqual([]);
  await box.remove("in/z").succeeds("prep -Pv=qa");
  expect(box.tree("out/new")).toEqual({ a: "qa", b: "b", "deep/er/c": "c" });
  expect(modeOf(box, "out/new")).toBe(modeOf(box, "in"));
  expect(everything(box).filter((name) => name.includes("staging"))).toEqual([]);
});

test("a file that the task made private is made so again", async () => {
  const box = prep({ "in/b": "b" }, { more: "task.fileMode(0o600);" });
  await box.succeeds("prep -Pv=qa");
  fs.chmodSync(box.path("out/a"), 0o644);
  expect((await box.succeeds("prep -Pv=qa -i")).stdout).toContain("out/a is no longer private");
  expect(modeOf(box, "out/a")).toBe(0o600);
  expect(await box.outcome("prep -Pv=qa")).toBe("UP_TO_DATE");
});

testWith("git")("git does not see what a killed copy leaves, and the next one removes it", async () => {
  const kill =
    'task.filter((text, path) => path === "z" && project.hasProperty("die") ? process.kill(process.pid, 9) : text);';
  const box = prep({ ".gitignore": "out", "in/z": "" }, { more: kill }).commitAll();
  expect(await box.start("prep -Pv=secret -Pdie=1").exit).toBe("SIGKILL");
  const leftovers = () => everything(box).filter((name) => name.includes("staging"));
  expect(leftovers()).not.toEqual([]);
  expect(String(box.git("status", "--porcelain"))).toBe("");
  await box.succeeds("prep -Pv=qa");
  expect(leftovers()).toEqual([]);
});
