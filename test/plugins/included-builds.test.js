import { describe, expect, test } from "vitest";
import { buildScript, sandbox, settingsScript, started } from "../support/sandbox.js";

const SHOW = `tasks.register("show", (task) => task.doLast(() =>
  console.log(project.name, project.findProperty("colour"), project.findProperty("mainOnly"))));`;

const composite = (files = {}) =>
  sandbox({
    "settings.ts": settingsScript('settings.rootProject.name = "main"; settings.includeBuild("tools/license");'),
    "build.ts": buildScript(`${SHOW} tasks.register("all", (task) => task.dependsOn(":license:plugin:build"));`),
    "tools/license/settings.ts": settingsScript('settings.include("plugin");'),
    "tools/license/build.ts": buildScript(`${SHOW} tasks.register("prepare");`),
    "tools/license/plugin/build.ts": buildScript(`
      tasks.register("build", Copy, (task) => task.dependsOn(":prepare").from("in").into("out"));`),
    "tools/license/plugin/in/a.txt": "a",
    ...files,
  });

describe("tasks", () => {
  test("are addressed by the build's name, and its own paths start at its own root", async () => {
    const box = composite();
    expect(started(await box.succeeds(":license:plugin:build"))).toEqual([":license:prepare", ":license:plugin:build"]);
    expect(box.read("tools/license/plugin/out/a.txt")).toBe("a");
    expect(await box.outcome(":license:plugin:build")).toBe("UP_TO_DATE");
  });

  test("can be depended on", async () => {
    expect(started(await composite().succeeds("all"))).toEqual([":license:prepare", ":license:plugin:build", ":all"]);
  });

  test("are not selected by a bare name", async () => {
    expect(started(await composite().succeeds("show"))).toEqual([":show"]);
  });

  test("still run from inside the included build", async () => {
    const result = await composite().succeeds("build", { cwd: "tools/license/plugin" });
    expect(started(result)).toEqual([":prepare", ":plugin:build"]);
  });

  test("of a build that an included build includes are reached through both names", async () => {
    const box = composite({
      "tools/license/settings.ts": settingsScript('settings.includeBuild("../inner");'),
      "tools/inner/build.ts": buildScript('tasks.register("go");'),
    });
    expect(started(await box.succeeds(":license:inner:go"))).toEqual([":license:inner:go"]);
  });
});

test("projects shows the included build and its projects", async () => {
  const { stdout } = await composite().succeeds("-q projects");
  expect(stdout).toMatch(/Root project 'main'.*Included build ':license' \(in tools\/license\).*':license:plugin'/s);
});

test("each build has its own properties files, and -P reaches both", async () => {
  const box = composite({
    "tsbuild.properties": "colour=red\nmainOnly=yes",
    "tools/license/tsbuild.properties": "colour=blue",
  });
  expect((await box.succeeds("-q show :license:show")).stdout).toBe("main red yes\nlicense blue undefined\n");
  expect((await box.succeeds("-q show :license:show -Pcolour=x")).stdout).toBe("main x yes\nlicense x undefined\n");
});

test("the including build's plugins and rules stay out of the included one", async () => {
  const box = composite({
    "settings.ts": settingsScript('settings.apply(basePlugin); settings.includeBuild("tools/license");'),
  });
  await box.succeeds(":clean");
  expect((await box.run(":license:clean")).stderr).toContain("'clean'");
});

describe("importing its package by name", () => {
  const source = (text) => `
    import fs from "node:fs";
    import { definePlugin } from "@tsbuild/runner";
    export const plugin = definePlugin({ id: "license", project(project) {
      project.tasks.register("stamp", (task) => {
        task.outputs.file("stamp.txt");
        task.doLast(() => fs.writeFileSync(project.file("stamp.txt"), "${text}" as string));
      });
    } });`;
  const IMPORT = 'import { plugin } from "@acme/license";';
  const PACKAGE = {
    "tools/license/plugin/package.json": JSON.stringify({ name: "@acme/license", exports: "./dist/index.js" }),
    "tools/license/plugin/src/index.ts": source("one"),
  };

  test("takes the source, not stale output or an installed copy, and sees edits", async () => {
    const box = composite({
      ...PACKAGE,
      "tools/license/plugin/dist/index.js": 'throw new Error("stale output");',
      "node_modules/@acme/license/package.json": '{ "name": "@acme/license" }',
      "node_modules/@acme/license/index.js": 'throw new Error("installed copy");',
      "build.ts": buildScript("project.apply(plugin);", IMPORT),
    });
    await box.succeeds("stamp");
    expect(await box.outcome("stamp")).toBe("UP_TO_DATE");
    box.write({ "tools/license/plugin/src/index.ts": source("two") });
    await box.succeeds("stamp");
    expect(box.read("stamp.txt")).toBe("two");
  });

  test("works in the settings script that includes it, with nothing installed", async () => {
    const box = composite({
      ...PACKAGE,
      "settings.ts": settingsScript('settings.includeBuild("tools/license"); settings.apply(plugin);', IMPORT),
    });
    await box.succeeds("stamp");
    expect(box.read("stamp.txt")).toBe("one");
    expect(box.exists("node_modules")).toBe(false);
  });

  test("fails when the build is not included", async () => {
    const box = composite({ ...PACKAGE, "settings.ts": "", "build.ts": buildScript("project.apply(plugin);", IMPORT) });
    expect((await box.fails("stamp")).stderr).toContain("@acme/license");
  });
});

test.each([
  ["a cycle", { "tools/license/settings.ts": 'settings.includeBuild("../..");' }, "cycle: . -> tools/license -> ."],
  ["including itself", { "settings.ts": 'settings.includeBuild(".");' }, "cycle: . -> ."],
  [
    "a clash with a project",
    { "settings.ts": 'settings.includeBuild("tools/license"); settings.include("license");' },
    "':license', which is already a project",
  ],
  [
    "a clash with another build",
    {
      "settings.ts": 'settings.includeBuild("tools/license"); settings.includeBuild("other/license");',
      "other/license/settings.ts": "",
    },
    "already another included build",
  ],
  ["a missing folder", { "settings.ts": 'settings.includeBuild("absent");' }, "the folder does not exist"],
])("%s is an error that names the line", async (_, bodies, message) => {
  const files = Object.entries(bodies).map(([name, body]) => [name, settingsScript(body)]);
  const { stderr } = await composite(Object.fromEntries(files)).fails("show");
  expect(stderr).toContain(message);
  expect(stderr).toContain("settings.ts:2:");
});
