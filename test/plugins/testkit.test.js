import fs from "node:fs";
import { propertiesPlugin } from "@tsbuild/properties-plugin";
import { basePlugin, Delete, definePlugin } from "@tsbuild/runner";
import { createProject, evaluateProject, runBuild } from "@tsbuild/runner/testkit";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { buildScript, outcomes, sandbox } from "../support/sandbox.js";
import { execute, withTools } from "./tools.js";

describe("createProject", () => {
  test("gives independent projects that write nothing", () => {
    const project = createProject();
    project.apply(basePlugin);
    expect(project.tasks.named("clean").get()).toBeInstanceOf(Delete);
    expect([project.name, project.path]).toEqual(["test", ":"]);
    expect(fs.existsSync(project.dir)).toBe(false);
    expect(createProject().tasks.has("clean")).toBe(false);
  });

  test("sees the given properties and variables, and not the real ones", () => {
    const project = createProject({ name: "shop", properties: { version: "2" }, env: { STAGE: "qa" } });
    expect([project.name, project.version, project.env("STAGE")]).toEqual(["shop", "2", "qa"]);
    expect(project.env("PATH")).toBeUndefined();
  });

  test("reads the files in its folder, also through the properties plugin", () => {
    const { dir } = sandbox({ "tsbuild.properties": "logDir=base", "tsbuild-qa.properties": "logDir=qa" });
    const project = createProject({ dir, properties: { environmentName: "qa" } });
    project.apply(propertiesPlugin);
    expect(project.filterTokens["log.dir"]).toBe("qa");
  });

  test("evaluateProject runs afterEvaluate, and freezes the project", async () => {
    const project = createProject();
    project.apply(
      definePlugin({ id: "late", project: (it) => it.afterEvaluate(async () => it.tasks.register("late")) }),
    );
    expect(project.tasks.has("late")).toBe(false);
    await evaluateProject(project);
    expect(project.tasks.has("late")).toBe(true);
    expect(() => project.tasks.register("more")).toThrow("frozen");
  });
});

describe("runBuild", () => {
  test("reports every outcome", async () => {
    const box = sandbox({
      "in/a.txt": "a",
      "build.ts": buildScript(`
        tasks.register("copy", Copy, (task) => task.from("in").into("out"));
        tasks.register("cached", (task) => {
          task.cacheable = true;
          task.outputs.file("cached.txt");
          task.doLast(() => fs.writeFileSync(project.file("cached.txt"), "x"));
        });
        tasks.register("nothing", Copy, (task) => task.from("in").include("*.none").into("none"));
        tasks.register("off", (task) => { task.enabled = false; });
        tasks.register("say", (task) => task.doLast(() => console.log("said")));
        tasks.register("bad", (task) => task.doLast(() => { throw new Error("boom"); }));
        tasks.register("after", (task) => task.dependsOn("bad"));`),
    });
    const run = (words) => runBuild({ projectDir: box.dir, args: [...words.split(" "), "--build-cache"] });
    expect((await run("copy cached")).success).toBe(true);
    box.remove("cached.txt");

    const result = await run("copy cached nothing off say after");
    expect(outcomes(result)).toEqual({
      ":copy": "UP_TO_DATE",
      ":cached": "FROM_CACHE",
      ":nothing": "NO_SOURCE",
      ":off": "SKIPPED",
      ":say": "SUCCESS",
      ":bad": "FAILED",
    });
    expect(result).toMatchObject({ success: false, exitCode: 1 });
    expect(result.task(":bad")).toEqual({ path: ":bad", outcome: "FAILED" });
    expect(result.task(":after")).toBeUndefined();
    expect(result.output).toContain("said");
    expect(result.output).toContain("boom");
  });

  test("has a user home of its own, and takes no properties from the caller's environment", async () => {
    const box = sandbox({
      "../home/tsbuild.properties": "fromHome=leaked",
      "build.ts": buildScript(`tasks.register("go");
        console.log(["fromHome", "inherited", "given"].map((name) => project.findProperty(name)).join());`),
    });
    onTestFinished(() => vi.unstubAllEnvs());
    vi.stubEnv("TSBUILD_USER_HOME", box.home);
    vi.stubEnv("TSBUILD_PROJECT_inherited", "leaked");
    const result = await runBuild({ projectDir: box.dir, args: ["-q", "go"], env: { TSBUILD_PROJECT_given: "yes" } });
    expect(result.output).toBe(",,yes\n");
  });

  test("packages lets the build import a plugin from its source", async () => {
    const box = sandbox({
      "../plugin/package.json": '{ "name": "acme", "exports": "./dist/index.js" }',
      "../plugin/src/index.ts": 'export const word: string = "from source";',
      "build.ts": buildScript('console.log(word); tasks.register("go");', 'import { word } from "acme";'),
    });
    const options = { projectDir: box.dir, args: ["-q", "go"] };
    expect((await runBuild({ ...options, packages: { acme: box.path("../plugin") } })).output).toBe("from source\n");
    expect((await runBuild(options)).success).toBe(false);
  });

  test("prints nothing, with no test runner at all", async () => {
    const box = withTools(
      sandbox({
        "build.ts": buildScript('console.log("out"); console.error("err"); throw new Error("boom");'),
        "main.mjs": `import { runBuild } from "@tsbuild/runner/testkit";
          const { success, tasks } = await runBuild({ projectDir: ".", args: ["tasks"] });
          console.log(success, tasks.length);`,
      }),
    );
    expect(await execute(box, process.execPath, ["main.mjs"])).toMatchObject({ exitCode: 0, output: "false 0\n" });
  });

  test("rejects a folder that does not exist", async () => {
    await expect(runBuild({ projectDir: sandbox().path("absent"), args: [] })).rejects.toThrow("does not exist");
  });
});
