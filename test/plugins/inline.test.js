import { describe, expect, test } from "vitest";
import { buildScript, sandbox, settingsScript } from "../support/sandbox.js";

const build = (body) => sandbox({ "build.ts": buildScript(body) });
const printed = async (box, args) => (await box.succeeds(`-q ${args}`)).stdout.trim().split("\n");

const GREETING = `definePlugin({ id: "greeting", project(project) {
  const greeting = { message: "default" };
  project.tasks.register("hello", (task) => task.doLast(() => console.log(project.path, greeting.message)));
  return greeting;
} })`;

describe("applying", () => {
  test("a task reads what the script set after applying the plugin", async () => {
    expect(await printed(build(`project.apply(${GREETING}).message = "late";`), "hello")).toEqual([": late"]);
  });

  test("applying again returns the same extension, and passes it to configure", async () => {
    const box = build(`
      const first = project.apply(${GREETING});
      console.log(first === project.apply(${GREETING}, (greeting) => { greeting.message = "again"; }));`);
    expect(await printed(box, "hello")).toEqual(["true", ": again"]);
  });

  test("each project has an instance of its own", async () => {
    const imports = 'import { plugin } from "../plugin.ts";';
    const box = sandbox({
      "plugin.ts": `import { definePlugin } from "@tsbuild/runner"; export const plugin = ${GREETING};`,
      "settings.ts": settingsScript('settings.include("a", "b");'),
      "a/build.ts": buildScript('project.apply(plugin).message = "changed";', imports),
      "b/build.ts": buildScript("project.apply(plugin);", imports),
    });
    expect(await printed(box, "hello --no-parallel")).toEqual([":a changed", ":b default"]);
  });

  test("settings.apply runs the settings hook once, and the project hook before each script", async () => {
    const box = sandbox({
      "settings.ts": settingsScript(`
        const plugin = definePlugin({
          id: "both",
          settings(settings) { console.log("settings"); settings.include("a"); },
          project(project) { console.log("plugin", project.path); },
        });
        settings.apply(plugin);
        settings.apply(plugin);`),
      "a/build.ts": buildScript('console.log("script", project.plugins.has("both")); tasks.register("go");'),
    });
    expect(await printed(box, ":a:go")).toEqual(["settings", "plugin :", "plugin :a", "script true"]);
  });

  test("plugins.has and plugins.withId work before and after the plugin is applied", async () => {
    const box = build(`
      project.plugins.withId("greeting", () => console.log("early", tasks.has("hello")));
      project.plugins.withId("absent", () => console.log("never"));
      console.log(project.plugins.has("greeting"));
      project.apply(${GREETING});
      project.apply(${GREETING});
      console.log(project.plugins.has("greeting"));
      project.plugins.withId("greeting", () => console.log("late"));`);
    expect(await printed(box, "hello")).toEqual(["false", "early true", "true", "late", ": default"]);
  });

  test("two plugins may apply each other", async () => {
    const box = build(`
      const a = definePlugin({ id: "a", project(project) { project.apply(b); console.log("a"); } });
      const b = definePlugin({ id: "b", project(project) { project.apply(a); console.log("b"); } });
      project.apply(a);
      tasks.register("go");`);
    expect(await printed(box, "go")).toEqual(["b", "a"]);
  });

  test("extensions add members to the settings, a project and a task", async () => {
    const box = sandbox({
      "settings.ts": settingsScript('settings.extensions.add("one", 1); console.log(settings.one);'),
      "build.ts": buildScript(`
        project.extensions.add("two", 2);
        tasks.configureEach((task) => task.extensions.add("three", 3));
        tasks.register("go", (task) => task.doLast(() => console.log(project.two, task.three)));`),
    });
    expect(await printed(box, "go")).toEqual(["1", "2 3"]);
  });
});

describe("a failure names the plugin and the line", () => {
  test.each([
    ["its hook", 'throw new Error("boom");'],
    ["a configure callback", 'tasks.named("go", () => { throw new Error("boom"); });'],
    ["an async action", 'tasks.named("go", (task) => task.doLast(async () => { await 0; throw new Error("boom"); }));'],
    [
      "a lazy value",
      'tasks.named("go", (task) => task.doLast(() => {}).outputs.file(() => { throw new Error("boom"); }));',
    ],
    ["afterEvaluate", 'project.afterEvaluate(() => { throw new Error("boom"); });'],
    [
      "its task type",
      'tasks.register("own", class extends Task { run() { throw new Error("boom"); } }); tasks.named("go", (task) => task.dependsOn("own"));',
    ],
  ])("in %s", async (_, body) => {
    const box = build(`tasks.register("go"); project.apply(definePlugin({ id: "acme", project() {\n${body}\n} }));`);
    const { stderr } = await box.fails("go");
    expect(stderr).toContain("plugin 'acme'");
    expect(stderr).toContain("boom");
    expect(stderr).toContain("build.ts:3:");
  });

  test("in its settings hook", async () => {
    const body = 'settings.apply(definePlugin({ id: "acme", settings() { throw new Error("boom"); } }));';
    const { stderr } = await sandbox({ "settings.ts": settingsScript(body) }).fails("tasks");
    expect(stderr).toMatch(/plugin 'acme'.*boom.*settings\.ts:2:/s);
  });

  test("but not when the script's own callback fails", async () => {
    const { stderr } = await build(`project.apply(${GREETING}, () => { throw new Error("boom"); });`).fails("hello");
    expect(stderr).toContain("boom");
    expect(stderr).not.toContain("plugin 'greeting'");
  });
});

describe("mistakes", () => {
  test.each([
    [
      "a settings-only plugin on a project",
      'project.apply(definePlugin({ id: "acme", settings() {} }));',
      /Plugin 'acme' is for settings only.*settings\.apply\(\)/s,
    ],
    ["something that is no plugin", "project.apply(undefined);", /Expected a plugin with an id, but got undefined/],
    ["a plugin with no hook", 'definePlugin({ id: "acme" });', /'acme' has neither/],
    ["an extension with a taken name", 'project.extensions.add("tasks", {});', /already has a member/],
  ])("%s", async (_, body, message) => {
    expect((await build(body).fails("tasks")).stderr).toMatch(message);
  });

  test.each([
    ["a project hook", 'project.apply(definePlugin({ id: "acme", async project() {} }));'],
    ["apply's configure", "project.apply(basePlugin, async () => {});"],
    ["plugins.withId", 'project.plugins.withId("tsbuild.base", async () => {}); project.apply(basePlugin);'],
    ["a task's configure", 'tasks.named("go", async () => {});'],
    ["configureEach", "tasks.configureEach(async () => {});"],
  ])("a promise from %s", async (_, body) => {
    const result = await build(`tasks.register("go"); ${body}`).fails("go");
    expect(result.stderr).toContain("returned a promise, but it must be synchronous");
    expect(result.tasks).toEqual([]);
  });

  test("a promise from a settings hook", async () => {
    const body = 'settings.apply(definePlugin({ id: "acme", async settings() {} }));';
    const { stderr } = await sandbox({ "settings.ts": settingsScript(body) }).fails("tasks");
    expect(stderr).toMatch(/plugin 'acme'.*returned a promise/s);
  });
});
