import fc from "fast-check";
import { expect, test } from "vitest";
import { filesOfBuild, folderOf, printed } from "../support/graph-build.js";
import { buildScript, sandbox, settingsScript, started } from "../support/sandbox.js";

test('"^name" looks through projects that lack the task, and configures no others', async () => {
  const box = sandbox(
    filesOfBuild({
      projects: [":app", ":types", ":lib", ":other"],
      tasks: [{ path: ":app:build", dependsOn: ["^build"] }, { path: ":lib:build" }, { path: ":other:build" }],
      extra: { ":app": 'project.dependsOn(":types");', ":types": 'project.dependsOn(":lib");' },
    }),
  );
  const result = await box.succeeds(":app:build");
  expect(started(result)).toEqual([":lib:build", ":app:build"]);
  expect(printed(result, "configured")).toEqual([":", ":app", ":types", ":lib"]);
  expect(printed(await box.succeeds(":app:build --no-configure-on-demand"), "configured")).toContain(":other");
});

test("shared configuration, afterEvaluate and whenReady come in their order", async () => {
  const log = (what) => `(each) => console.log("${what}", each.path ?? each.hasTask(":app:a"))`;
  const box = sandbox({
    "settings.ts": settingsScript(`settings.include("app", "idle"); settings.allProjects(${log("settings")});`),
    "build.ts": buildScript(
      `project.allProjects(${log("all")}); project.subprojects(${log("sub")}); project.taskGraph.whenReady(${log("root ready")});`,
    ),
    "app/build.ts": buildScript(
      `project.afterEvaluate(async () => { await 0; tasks.register("a"); console.log("after"); }); console.log("script");`,
    ),
    "idle/build.ts": buildScript(`project.taskGraph.whenReady(${log("idle ready")});`),
  });
  expect((await box.succeeds("-q a")).stdout.trim().split("\n")).toEqual([
    ...["settings :", "all :", "settings :app", "all :app", "sub :app", "script", "after"],
    ...["settings :idle", "all :idle", "sub :idle", "root ready true"],
  ]);
});

test("a name with a colon is a task before it is a path", async () => {
  const box = sandbox({
    "settings.ts": settingsScript('settings.include("test", "app");'),
    "test/build.ts": buildScript('tasks.register("unit");'),
    "app/build.ts": buildScript('tasks.register("test:unit");'),
  });
  expect(started(await box.succeeds("test:unit"))).toEqual([":app:test:unit"]);
  expect(started(await box.succeeds(":test:unit :app:test:unit"))).toEqual([":test:unit", ":app:test:unit"]);
});

test("configuring on demand gives the plan and the properties of configuring everything", async () => {
  const PROJECTS = [":", ":a", ":a:x", ":b", ":b:y", ":c"];
  const PATHS = PROJECTS.flatMap((project) => ["p", "q"].map((name) => `${project.replace(/:$/, "")}:${name}`));
  const some = fc.array(fc.nat(), { maxLength: 2 });
  const build = fc.record({
    order: fc.shuffledSubarray(PATHS, { minLength: PATHS.length }),
    relations: fc.array(fc.tuple(some, some, some), { minLength: PATHS.length, maxLength: PATHS.length }),
    sources: fc.array(fc.subarray(["file", "environment", "set", "subprojects"]), {
      minLength: PROJECTS.length,
      maxLength: PROJECTS.length,
    }),
    words: fc.shuffledSubarray(PATHS, { minLength: 1, maxLength: 3 }),
  });
  await fc.assert(
    fc.asyncProperty(build, async ({ order, relations, sources, words }) => {
      const tasks = order.map((path, index) => {
        const [depends, must, should] = relations[index];
        const earlier = (picks) => (index === 0 ? [] : picks.map((pick) => order[pick % index]));
        return {
          path,
          dependsOn: earlier(depends),
          mustRunAfter: earlier(must),
          shouldRunAfter: should.map((pick) => order[pick % order.length]),
        };
      });
      const has = (project, source) => sources[PROJECTS.indexOf(project)].includes(source);
      const extra = PROJECTS.map((project) => [
        project,
        `${has(project, "environment") ? "project.apply(propertiesPlugin);" : ""}
         ${has(project, "set") ? 'project.setProperty("set", project.path);' : ""}
         ${has(project, "subprojects") ? 'project.subprojects((each) => each.setProperty("shared", project.path));' : ""}
         tasks.configureEach((task) => task.doLast(() => console.log("values", ["file", "local", "set", "shared"].map((name) => project.findProperty(name)).join())));`,
      ]);
      const box = sandbox(filesOfBuild({ projects: PROJECTS.slice(1), tasks, extra: Object.fromEntries(extra) }));
      for (const project of PROJECTS.filter((each) => has(each, "file"))) {
        box.write({
          [`${folderOf(project)}/tsbuild.properties`]: `file=${project}`,
          [`${folderOf(project)}/tsbuild-local.properties`]: `local=${project}`,
        });
      }
      const observe = async (flag) => {
        const result = await box.succeeds([...words, "--no-parallel", flag]);
        return [printed(result, "ran"), printed(result, "values")];
      };
      expect(await observe("--configure-on-demand")).toEqual(await observe("--no-configure-on-demand"));
    }),
    { seed: 5, numRuns: 6, endOnFailure: true },
  );
});

test("a chain of 20,000 tasks runs in order", async () => {
  const box = sandbox({
    "build.ts": buildScript(`
      tasks.register("t0");
      for (let i = 1; i < 20000; i++) tasks.register("t" + i, (task) => task.dependsOn("t" + (i - 1)).shouldRunAfter("t" + Math.max(0, i - 2)));`),
  });
  expect(started(await box.succeeds("-q t19999"))).toEqual(Array.from({ length: 20_000 }, (_, index) => `:t${index}`));
});

test("a chain of 1,000 projects runs in order", async () => {
  const names = Array.from({ length: 1000 }, (_, index) => `p${index}`);
  const box = sandbox({
    ...Object.fromEntries(names.map((name) => [`${name}/tsbuild.properties`, `id=${name.slice(1)}`])),
    "settings.ts": settingsScript(`
      settings.include(...${JSON.stringify(names)});
      settings.allProjects((project) => {
        if (Number(project.findProperty("id")) > 0) project.dependsOn(":p" + (project.property("id") - 1));
        project.tasks.register("build", (task) => task.dependsOn("^build"));
      });`),
  });
  expect(started(await box.succeeds("-q :p999:build"))).toEqual(names.map((name) => `:${name}:build`));
});
