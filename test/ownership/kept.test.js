import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { testWith } from "../support/programs.js";
import { buildScript, sandbox, settingsScript } from "../support/sandbox.js";
import released from "./released-state.json";

const build = (body, files) => sandbox({ ...files, "build.ts": buildScript(`project.apply(basePlugin); ${body}`) });
const exec = (line, more) => `tasks.register("gen", Exec, (task) => { task.shell(${JSON.stringify(line)}); ${more} });`;
const mirror = (files, line = "cp src/* dist") =>
  build(exec(line, 'task.inputs.dir("src"); task.outputs.dir("dist"); task.cacheable = true;'), {
    "src/a": "a",
    ...files,
  });

async function quietly(box, args) {
  const { stderr, tasks } = await box.succeeds(args);
  expect(stderr).toBe("");
  return tasks.at(-1).outcome;
}

describe("an output file that was edited by hand", () => {
  test.each([
    ["a rerun", "gen --no-build-cache"],
    ["a restore", "gen"],
    ["clean", "clean"],
  ])("is kept privately under its path in %s, with one warning", async (_, args) => {
    const box = mirror({ "src/b": "b" });
    await box.succeeds("gen");
    const { stderr } = await box.write({ "dist/a": "mine", "dist/b": "also mine" }).succeeds(args);
    const [, place] = /^Warning: .*: dist\/a, dist\/b\. It is kept in (.*)\n$/.exec(stderr);
    expect(place).toContain(box.dir);
    expect(box.tree(place)).toEqual({ "dist/a": "mine", "dist/b": "also mine" });
    expect(fs.statSync(box.path("../home/kept")).mode & 0o777).toBe(0o700);
    expect(box.tree("dist")).toEqual(args === "clean" ? {} : { a: "a", b: "b" });
    box.remove("dist");
    await quietly(box, "gen");
  });

  test("stays, with all else, if it cannot be kept", async () => {
    const box = mirror({ "src/b": "b" });
    await box.succeeds("gen");
    box.write({ "dist/b": "mine", "src/a": "new", "../home/kept": "a file" });
    for (const args of ["gen", "clean"]) expect((await box.fails(args)).stderr).toMatch(/dist\/b.*nothing was removed/);
    expect(box.tree("dist")).toEqual({ a: "a", b: "mine" });
  });
});

test.each([
  ["age", "", (folder) => fs.utimesSync(folder, 1e9, 1e9)],
  ["size", "-Ptsbuild.kept.maxSize=8B", () => {}],
])("kept files are pruned by %s", async (_, flag, age) => {
  const box = mirror();
  await box.succeeds("gen");
  await box.write({ "dist/a": "first" }).succeeds("gen");
  await box.write({ "dist/a": "second" }).succeeds("gen");
  expect(box.kept().sort()).toEqual(["first", "second"]);
  for (const name of fs.readdirSync(box.path("../home/kept"))) age(box.path(`../home/kept/${name}`));
  await box.write({ "dist/a": "third" }).succeeds(`gen ${flag}`);
  expect(box.kept()).toEqual(["third"]);
});

describe("the usual loop is silent", () => {
  testWith("git").each(["dist\n", ""])("across branches, with %j ignored", async (ignored) => {
    const box = mirror({ ".gitignore": ignored });
    await quietly(box, "gen");
    box.commitAll().git("checkout", "-b", "other");
    await quietly(box.write({ "src/a": "other", "src/b": "b" }), "gen");
    box.commitAll().git("checkout", "main");
    await quietly(box, "gen");
    expect(box.tree("dist")).toEqual({ a: "a" });
    expect(box.kept()).toEqual([]);
  });

  testWith("git").each([
    ["writes every file", "cp src/* dist"],
    ["skips a file that is right", "for f in a b; do [ ! -e src/$f ] || cmp -s src/$f dist/$f || cp src/$f dist; done"],
  ])("over an ignored dist made by hand, with a tool that %s, and that is cached at once", async (_, line) => {
    const box = mirror(
      { ".gitignore": "dist/\n", "src/b": "b", "dist/a": "a", "dist/b": "older", "dist/left": "over" },
      line,
    );
    expect(await quietly(box, "gen")).toBe("SUCCESS");
    expect(box.tree("dist")).toEqual({ a: "a", b: "b", left: "over" });
    box.remove("src/b");
    expect(await quietly(box, "gen")).toBe("SUCCESS");
    expect(box.tree("dist")).toEqual({ a: "a", left: "over" });
    box.write({ "src/b": "b" }).remove("dist");
    expect(await quietly(box, "gen")).toBe("FROM_CACHE");
    expect(box.tree("dist")).toEqual({ a: "a", b: "b" });
  });

  test("after the tool was run by hand on the same sources", async () => {
    const box = mirror();
    await box.succeeds("gen");
    await quietly(box.write({ "src/a": "new", "dist/a": "new" }), "gen");
    expect(box.kept()).toEqual([]);
  });
});

test("a cacheable formatter never reverts, revives or deletes a source", async () => {
  const line = 'for f in src/*; do x=$(sed s/bad/good/ $f); printf %s "$x" > $f; done';
  const box = build(exec(line, 'task.outputs.dir("src"); task.cacheable = true;'), { "src/a": "bad", "src/b": "bad" });
  await quietly(box, "gen");
  box.remove("src/b");
  expect(await quietly(box, "gen")).toBe("SUCCESS");
  expect(await quietly(box.write({ "src/a": "new bad work" }), "gen")).toBe("SUCCESS");
  await quietly(box, "clean");
  expect(box.tree("src")).toEqual({ a: "new good work" });
});

test.each(["Copy", "Sync"])("a first %s keeps what it replaces", async (type) => {
  const box = build(`tasks.register("gen", ${type}, (task) => task.from("gen").into("src"));`, {
    "gen/same": "same",
    "gen/main": "generated",
    "src/same": "same",
    "src/main": "by hand",
    "src/other": "also by hand",
  });
  expect((await box.succeeds("gen")).stderr).toContain("src/main");
  expect(box.kept()).toEqual(type === "Sync" ? ["by hand", "also by hand"] : ["by hand"]);
});

testWith("git")("clean spares what git tracks, and keeps what no task wrote", async () => {
  const box = mirror({ "build/config.js": "tracked" });
  await box.succeeds("gen");
  box.commitAll().write({ "build/notes": "untracked" });
  expect((await box.succeeds("clean")).stderr).toContain("build/notes");
  expect([box.tree("build"), box.tree("dist"), box.kept()]).toEqual([
    { "config.js": "tracked" },
    { a: "a" },
    ["untracked"],
  ]);
});

test.each([
  ["Delete", 'task.delete("libs/a")'],
  ["Delete", 'task.delete("alias/a")'],
  ["Sync", 'task.from("src").into("libs")'],
  ["Delete", 'task.deleteCreatedFiles(); task.dependsOn("clean")'],
])("%s refuses a project that has no script: %s", async (type, call) => {
  const box = build(`project.buildDir = "libs"; tasks.register("go", ${type}, (task) => { ${call}; });`, {
    "settings.ts": settingsScript('settings.include("libs:a");'),
    "libs/a/x": "mine",
    "src/a": "",
  });
  box.link("alias", "libs");
  expect((await box.fails(":go")).stderr).toContain("the folder of project ':libs");
  expect(box.read("libs/a/x")).toBe("mine");
});

test.each([
  ["its destination", "out", "in"],
  ["a folder in its destination", "out/sub", "../in/sub"],
])("a copy is refused if %s is a link to its source", async (_, link, target) => {
  const box = build(
    'tasks.register("go", Copy, (task) => task.from("in").into("out").filter(replaceTokens({ v: "1" })));',
    { "in/sub/a": "@v@" },
  );
  box.link(link, target);
  expect((await box.fails("go")).stderr).toContain("in/sub/a would be copied onto itself");
  expect(box.read("in/sub/a")).toBe("@v@");
});

test("the released version's records still say whose files are whose", async () => {
  const box = build(
    `${exec("cp src/* out", 'task.inputs.dir("src"); task.outputs.dir("out");')}
    tasks.register("prep", Copy, (task) => task.from("src").into("config"));`,
    released.files,
  );
  box.write({ "out/d": "edited" }).remove("src/b", "src/c", "src/d");
  await box.succeeds("gen prep");
  expect([box.tree("out"), box.tree("config"), box.kept()]).toEqual([
    { a: "a", c: "c", mine: "mine" },
    { a: "a" },
    ["edited"],
  ]);
});

test("a service starts every time, whatever it declares", async () => {
  const box = build(`
    tasks.register("api", Service, (task) => {
      task.shell("echo x >> dist/starts; echo ready; exec sleep 30").readyWhen({ output: /ready/ }).outputs.dir("dist");
      task.cacheable = true;
    });
    tasks.register("go", (task) => task.dependsOn("api").doLast(() => {}));`);
  await box.succeeds("go");
  await box.succeeds("go");
  expect(box.read("dist/starts")).toBe("x\nx\n");
});

test("a second plugin with an id that is in use gets a warning", async () => {
  const box = build(
    'const make = () => definePlugin({ id: "twin", project() {} }); const one = make(); project.apply(one); project.apply(one); if (project.hasProperty("two")) project.apply(make());',
  );
  await quietly(box, "check");
  expect((await box.succeeds("check -Ptwo")).stderr).toContain("Two different plugins have the id 'twin'");
});

testWith("jar")("a Zip with folders can be read as a stream", async () => {
  const box = build('tasks.register("zip", Zip, (task) => task.from("in").archive("a.zip"));', { "in/d/a.txt": "1" });
  await box.succeeds("zip");
  expect(execFileSync("jar", ["t"], { input: box.read("a.zip", null), encoding: "utf8" })).toBe("d/\nd/a.txt\n");
});
