import { expect, test } from "vitest";
import { buildScript, sandbox, settingsScript } from "../support/sandbox.js";

test("a mistake shows its file, line and excerpt, cold and warm, and our frames only with --stacktrace", async () => {
  const box = sandbox({
    "lib/helper.ts":
      "type Unused = number;\n\nexport function explode(value: any): void {\n  value.missing.deeper;\n}\n",
    "build.ts": buildScript("explode({});", 'import { explode } from "./lib/helper.ts";'),
  });
  for (let run = 0; run < 2; run++) {
    const { stderr } = await box.fails("tasks");
    expect(stderr).toContain("Could not configure project ':'.");
    expect(stderr).toContain("TypeError: Cannot read properties of undefined");
    expect(stderr).toContain("at lib/helper.ts:4:");
    expect(stderr).toContain("> 4 |   value.missing.deeper;");
    expect(stderr).toContain("called from build.ts:2:");
    expect(stderr).not.toMatch(/tsbuild\.cjs|node:internal/);
  }
  expect((await box.fails("tasks --stacktrace")).stderr).toMatch(/helper\.ts:4:[\s\S]*tsbuild\.cjs/);
});

test.each([
  ["a syntax error", "const x = ;", "Syntax error: Unexpected"],
  ["a missing module", 'require("./nowhere");', "Cannot find the module './nowhere'"],
  ["a missing property", 'project.property("host");', "The property 'host' is not set"],
  ["a task registered twice", 'tasks.register("a"); tasks.register("a");', "There is already a task 'a'"],
  ["a mistyped task", 'tasks.register("a"); tasks.register("build"); tasks.named("biuld");', "Did you mean 'build'?"],
  ["an unknown dependency", 'tasks.register("a", (task) => task.dependsOn("nosuch"));', "There is no task 'nosuch'"],
  [
    "an unknown project",
    'project.dependsOn(":nosuch"); tasks.register("a", (task) => task.dependsOn("^a"));',
    "There is no project 'nosuch'",
  ],
  [
    "a failing action",
    'tasks.register("a", (task) => task.doLast(async () => { await 0; throw new Error("boom"); }));',
    "boom",
  ],
  [
    "a failing command",
    'tasks.register("a", (task) => task.doLast((c) => c.exec("node", ["-e", "process.exit(3)"])));',
    "status 3",
  ],
  ["the plugin's member on a project", "project.filterTokens;", "settings.apply(propertiesPlugin)"],
  [
    "the plugin's member on a task",
    'tasks.register("a", (task) => task.requiredProperties("x"));',
    "settings.apply(propertiesPlugin)",
  ],
  ["a task added by a task's callback", 'tasks.register("a", () => tasks.register("b"));', "may change only that task"],
  [
    "another task changed by a callback",
    'const b = tasks.register("b"); tasks.register("a", () => b.get().doLast(() => {}));',
    "only its own configuration",
  ],
  [
    "a relation added by an action",
    'tasks.register("b"); tasks.register("a", (task) => task.doLast(() => task.dependsOn("b")));',
    "already been planned",
  ],
  [
    "a change in whenReady",
    'tasks.register("a"); project.taskGraph.whenReady((graph) => { graph.tasks[0].enabled = false; });',
    "already been planned",
  ],
  [
    "a task added in whenReady",
    'tasks.register("a"); project.taskGraph.whenReady(() => tasks.register("b"));',
    "frozen",
  ],
])("%s is explained at its line", async (_, body, message) => {
  const { stderr } = await sandbox({ "build.ts": buildScript(body) }).fails("a");
  expect(stderr).toContain(message);
  expect(stderr).toContain("at build.ts:2:");
  expect(stderr).toContain(`> 2 | ${body}`);
});

test("a mistake after top-level await is mapped too", async () => {
  const box = sandbox({
    "build.ts":
      'import { defineBuild } from "@tsbuild/runner";\ninterface A {}\nawait 0;\nthrow new Error("boom");\nexport default defineBuild(() => {});',
  });
  expect((await box.fails("a")).stderr).toContain("at build.ts:4:");
});

test("a project cannot change its parent", async () => {
  const box = sandbox({
    "settings.ts": settingsScript('settings.include("app");'),
    "shared.ts": "export const shared: any = {};",
    "build.ts": buildScript("shared.root = project;", 'import { shared } from "./shared.ts";'),
    "app/build.ts": buildScript('shared.root.tasks.register("x");', 'import { shared } from "../shared.ts";'),
  });
  expect((await box.fails("x")).stderr).toContain("A project configures only itself");
});

test.each([
  [
    "no default export",
    'import { defineBuild } from "@tsbuild/runner"; defineBuild(() => {});',
    "export default defineBuild",
  ],
  ["a promise that never settles", buildScript("await new Promise(() => {});"), "can never settle"],
  [
    "process.exit",
    buildScript('tasks.register("a", (task) => task.doLast(() => process.exit(0)));'),
    "ended the process",
  ],
  ["an async configure callback", buildScript('tasks.register("a", async () => {});'), "must be synchronous"],
])("a script with %s fails", async (_, script, message) => {
  expect((await sandbox({ "build.ts": script }).fails("a")).stderr).toContain(message);
});

test("unknown tasks, cycles and missing properties are reported together, before anything runs", async () => {
  const box = sandbox({
    "build.ts": buildScript(`
      project.apply(propertiesPlugin);
      tasks.register("first", (task) => { task.requiredProperty("host"); task.doLast(() => console.log("ran")); });
      tasks.register("a", (task) => task.dependsOn("b"));
      tasks.register("b", (task) => task.mustRunAfter("a"));`),
  });
  const { stderr, tasks } = await box.fails("first a frist");
  expect(stderr).toContain("There is no task 'frist' in project ':'. Did you mean 'first'?");
  expect(stderr).toContain(":a -> :b -> :a");
  expect(stderr).toContain("host (for :first)");
  expect(tasks).toEqual([]);
});

test.each([
  ["Exec", 'task.dependsOn = ["b"]', "Write task.dependsOn(…)."],
  ["Copy", 'task.from("in", (spec) => spec.into("sub"))', "no nested specification"],
  ["Copy", "task.filter(replaceTokens)", "replaceTokens has to be called"],
  ["Copy", "task.filter(replaceTokens({ tokens: { a: 1 } }))", "The token 'tokens' is an object"],
  ["Copy", 'task.filter(replaceTokens({}, { escaping: "auto" }))', "no option 'escaping'"],
  ["Tar", 'task.from("build.ts").archive("a.tar.bz2")', "compresses only with gzip"],
])("a habit from elsewhere is explained: %s, %s", async (type, body, message) => {
  const box = sandbox({ "build.ts": buildScript(`tasks.register("a", ${type}, (task) => { ${body}; });`) });
  expect((await box.fails("a")).stderr).toContain(message);
});

test("assigning a setting that does not exist gives a warning", async () => {
  const box = sandbox({ "build.ts": buildScript('tasks.register("a", (task) => { task.cachable = true; });') });
  expect((await box.succeeds("a")).stderr).toContain("Did you mean 'cacheable'?");
});

test("a module that is not found gets the remedy for its case", async () => {
  const box = sandbox({ "node_modules/unbuilt/package.json": '{ "exports": "./dist/index.js" }' });
  for (const [name, remedy] of [
    ["tsbuild", 'Import from "@tsbuild/runner"'],
    ["unbuilt", "Build it"],
  ]) {
    box.write({ "build.ts": buildScript("", `import "${name}";`) });
    expect((await box.fails("tasks")).stderr).toContain(remedy);
  }
});

test("slips on the command line are explained, and Gradle's daemon flags are harmless", async () => {
  const box = sandbox({ "settings.ts": settingsScript('settings.include("app");'), "app/x": "" });
  const { stderr } = await box.fails("tasks dbPassword=hunter22", { status: 2 });
  expect([stderr.includes("-PdbPassword="), stderr.includes("hunter22")]).toEqual([true, false]);
  expect((await box.fails("tasks --host=a", { status: 2 })).stderr).toContain("-Phost=");
  expect((await box.fails(":app")).stderr).toContain("It is a project.");
  await box.succeeds("--no-daemon tasks --no-configuration-cache");
});

test.each([
  ["an error", 'throw new Error("top");', "build.ts:2:7"],
  ["a syntax error after wide characters", 'const s = "日本語😀"; const = 3;', "build.ts:2:26"],
])("%s at the top of a script has one position, in characters", async (_, line, position) => {
  const box = sandbox({
    "build.ts": `import { defineBuild } from "@tsbuild/runner";\n${line}\nexport default defineBuild(() => {});\n`,
  });
  expect((await box.fails("tasks")).stderr.match(/build\.ts:\d+:\d+/g)).toEqual([position]);
});

test.each([
  ["^biuld", "Did you mean 'build'?"],
  ["^:lib:build", "Write a task's path without the '^'."],
  ["^built", undefined],
  ["^generate", undefined],
])("%s, which finds no task, warns only if it looks like a slip", async (reference, hint) => {
  const box = sandbox({
    "settings.ts": settingsScript('settings.include("app", "lib");'),
    "lib/build.ts": buildScript('tasks.register("build");'),
    "app/build.ts": buildScript(`project.dependsOn(":lib");
      for (const name of ["built", "other"]) tasks.register(name, (task) => task.dependsOn("${reference}"));`),
  });
  const warning = `Warning: "${reference}" finds no task in the projects that project ':app' depends on. ${hint}\n`;
  expect((await box.succeeds(":app:built :app:other")).stderr).toBe(hint ? warning : "");
});
