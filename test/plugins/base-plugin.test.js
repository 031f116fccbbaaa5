import { expect, test } from "vitest";
import { buildScript, sandbox, settingsScript, started } from "../support/sandbox.js";

const build = (body, files) => sandbox({ ...files, "build.ts": buildScript(`project.apply(basePlugin); ${body}`) });

test("build runs assemble and check, with what hangs on them", async () => {
  const box = build(`
    tasks.register("pack"); tasks.named("assemble", (task) => task.dependsOn("pack"));
    tasks.register("lint"); tasks.named("check", (task) => task.dependsOn("lint"));`);
  expect(started(await box.succeeds("build --no-parallel"))).toEqual([
    ":pack",
    ":assemble",
    ":lint",
    ":check",
    ":build",
  ]);
  expect((await box.succeeds("-q tasks")).stdout).toMatch(/assemble.*build.*clean.*check/s);
});

test("clean removes the build folder and created files, and keeps hand-written ones", async () => {
  const box = build(
    `tasks.register("prep", Copy, (task) => task.from("templates").into("config"));
     tasks.register("generate", (task) => {
       task.outputs.dir("src");
       task.doLast(() => {
         fs.writeFileSync(project.file("src/generated.ts"), "made");
         fs.writeFileSync(project.file("src/formatted.ts"), "rewritten");
       });
     });`,
    {
      "templates/app.conf": "app",
      "config/mine.conf": "mine",
      "src/main.ts": "mine",
      "src/formatted.ts": "mine",
      "build/stray.txt": "",
    },
  );
  await box.succeeds("prep generate");
  box.write({ "src/added-later.ts": "mine" });
  await box.succeeds("clean");
  expect(box.exists("build")).toBe(false);
  expect(box.tree("config")).toEqual({ "mine.conf": "mine" });
  expect(box.tree("src")).toEqual({ "added-later.ts": "mine", "formatted.ts": "rewritten", "main.ts": "mine" });

  await box.succeeds("prep");
  await box.succeeds("clean prep");
  expect(box.tree("config")).toEqual({ "app.conf": "app", "mine.conf": "mine" });
});

test("clean follows a buildDir that is set later", async () => {
  const box = build('project.buildDir = "out";', { "out/a": "", "build/a": "" });
  await box.succeeds("clean");
  expect([box.exists("out"), box.exists("build/a")]).toEqual([false, true]);
});

test("clean refuses a buildDir that is the project itself", async () => {
  const box = build('project.buildDir = ".";');
  expect((await box.fails("clean")).task(":clean").outcome).toBe("FAILED");
  expect(box.exists("build.ts")).toBe(true);
});

test("one project's clean leaves the files of another", async () => {
  const copying = (name) => buildScript(`tasks.register("prep", Copy, (task) => task.from("${name}").into("../out"));`);
  const box = sandbox({
    "settings.ts": settingsScript('settings.include("a", "b"); settings.apply(basePlugin);'),
    "a/build.ts": copying("a.txt"),
    "a/a.txt": "a",
    "b/build.ts": copying("b.txt"),
    "b/b.txt": "b",
  });
  await box.succeeds("prep");
  await box.succeeds(":a:clean");
  expect(box.tree("out")).toEqual({ "b.txt": "b" });
});

test("a task that is there already keeps its place", async () => {
  const box = sandbox({
    "build.ts": buildScript(`
      tasks.register("check", (task) => task.doLast(() => console.log("own")));
      project.apply(basePlugin);`),
  });
  expect((await box.succeeds("-q build")).stdout).toBe("own\n");
});
