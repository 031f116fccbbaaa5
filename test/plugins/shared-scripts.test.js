import { describe, expect, test } from "vitest";
import { buildScript, outcomes, sandbox, settingsScript } from "../support/sandbox.js";

describe("buildSrc", () => {
  const stampPlugin = (suffix) => `
    import fs from "node:fs";
    import { definePlugin } from "@tsbuild/runner";
    import { text } from "./text.ts";
    export const stampPlugin = definePlugin({ id: "stamp", project(project) {
      project.tasks.register("stamp", (task) => {
        task.outputs.file("build/stamp.txt");
        task.doLast(() => fs.writeFileSync(project.file("build/stamp.txt"), text + "${suffix}"));
      });
    } });`;
  const files = {
    "buildSrc/text.ts": 'export const text: string = "one";',
    "buildSrc/stamp.ts": stampPlugin("!"),
    "build.ts": buildScript("project.apply(stampPlugin);", 'import { stampPlugin } from "./buildSrc/stamp.ts";'),
  };

  test("editing a plugin, or what it imports, reruns its task; editing another file does not", async () => {
    const box = sandbox(files);
    await box.succeeds("stamp");
    box.write({ "buildSrc/unused.ts": "export {};" });
    expect(await box.outcome("stamp")).toBe("UP_TO_DATE");

    box.write({ "buildSrc/stamp.ts": stampPlugin("?") });
    expect((await box.succeeds("stamp -i")).output).toContain("buildSrc/stamp.ts");
    expect(box.read("build/stamp.txt")).toBe("one?");

    box.write({ "buildSrc/text.ts": 'export const text: string = "two";' });
    await box.succeeds("stamp");
    expect(box.read("build/stamp.txt")).toBe("two?");
  });

  test("a convention plugin applies others, and editing it reruns the tasks of every project", async () => {
    const box = sandbox({
      ...files,
      "build.ts": buildScript(""),
      "buildSrc/conventions.ts": `
        import { basePlugin, definePlugin } from "@tsbuild/runner";
        import { stampPlugin } from "./stamp";
        export default definePlugin({ id: "conventions", project(project) {
          project.apply(basePlugin);
          project.apply(stampPlugin);
          project.tasks.named("assemble", (task) => task.dependsOn("stamp"));
        } });`,
      "settings.ts": settingsScript(
        'settings.include("a"); settings.apply(conventions);',
        'import conventions from "./buildSrc/conventions.ts";',
      ),
      "a/build.ts": buildScript(""),
    });
    expect(outcomes(await box.succeeds("build"))).toMatchObject({ ":stamp": "SUCCESS", ":a:stamp": "SUCCESS" });
    box.write({ "buildSrc/text.ts": 'export const text = "two";' });
    await box.succeeds("build");
    expect([box.read("build/stamp.txt"), box.read("a/build/stamp.txt")]).toEqual(["two!", "two!"]);
  });

  test("a syntax error names the plugin's file", async () => {
    const box = sandbox({ ...files, "buildSrc/text.ts": "\nexport const = 1;" });
    expect((await box.fails("stamp")).stderr).toContain("buildSrc/text.ts:2");
  });
});

describe("init scripts", () => {
  const saying = (word) => settingsScript(`console.log("${word}");`);
  const stamping = (text) =>
    settingsScript(`settings.allProjects((project) => project.tasks.register("stamp", (task) => {
      task.outputs.file("stamp.txt");
      task.doLast(() => fs.writeFileSync(project.file("stamp.txt"), "${text}"));
    }));`);

  test("the home's runs first, then each -I in turn, then the settings", async () => {
    const box = sandbox({
      "../home/init.ts": saying("home"),
      "z.ts": saying("z"),
      "a.ts": saying("a"),
      "settings.ts": saying("settings"),
      "build.ts": buildScript('console.log("build"); tasks.register("go");'),
    });
    expect((await box.succeeds("-q -I z.ts --init-script a.ts go")).stdout).toBe("home\nz\na\nsettings\nbuild\n");
  });

  test("one adds tasks to a build with no settings script, and editing it reruns them", async () => {
    const box = sandbox({ "../home/init.ts": stamping("one"), "build.ts": buildScript("") });
    await box.succeeds("stamp");
    expect(await box.outcome("stamp")).toBe("UP_TO_DATE");
    box.write({ "../home/init.ts": stamping("two") });
    await box.succeeds("stamp");
    expect(box.read("stamp.txt")).toBe("two");
  });

  test("one applies a plugin to every project, also of included builds", async () => {
    const box = sandbox({
      "ci.ts": settingsScript("settings.apply(basePlugin);"),
      "settings.ts": settingsScript('settings.include("a"); settings.includeBuild("tool");'),
      "a/build.ts": buildScript(""),
      "tool/settings.ts": "",
    });
    const result = await box.succeeds("-I ci.ts :a:check :tool:check");
    expect(Object.keys(outcomes(result))).toEqual([":a:check", ":tool:check"]);
  });

  test("one that is missing, of the wrong shape or failing is named", async () => {
    const box = sandbox({
      "settings.ts": "",
      "other.ts": "console.log('executed');",
      "bad.ts": settingsScript('throw new Error("boom");'),
    });
    expect((await box.fails("-I absent.ts tasks", { status: 2 })).stderr).toContain("absent.ts does not exist");
    const other = await box.fails("-I other.ts tasks");
    expect(other.stderr).toContain("other.ts is not an init script");
    expect(other.stdout).not.toContain("executed");
    expect((await box.fails("-I bad.ts tasks")).stderr).toMatch(/boom.*bad\.ts:2:/s);
  });
});
