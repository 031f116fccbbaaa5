import { describe, expect, test } from "vitest";
import { buildScript, sandbox, settingsScript } from "../support/sandbox.js";
import { typeErrors, withTools } from "./tools.js";

describe("init", () => {
  test("writes a build that runs and type-checks with nothing installed", async () => {
    const box = sandbox();
    expect((await box.succeeds("init")).stdout).toContain("Next: tsbuild prep");
    await box.succeeds("prep");
    expect(box.read("build/config/app.properties")).toBe("environment=local\nserver.host=localhost\nlog.level=debug\n");
    await box.succeeds("prep -PenvironmentName=qa");
    expect(box.read("build/config/app.properties")).toContain("server.host=qa.example.com");
    expect(await typeErrors(box)).toBe("");

    box.write({ "build.ts": box.read("build.ts").replace("requiredProperties", "requiredPropertys") });
    expect(await typeErrors(box)).toContain("requiredPropertys");
  });

  test("ignores what a build leaves behind", async () => {
    const box = sandbox();
    await box.succeeds("init");
    await box.succeeds("prep");
    box.commitAll();
    expect(box.git("ls-files").trim().split("\n")).toEqual([
      ".gitignore",
      "build.ts",
      "settings.ts",
      "templates/app.properties",
      "tsbuild-qa.properties",
      "tsbuild.properties",
      "tsconfig.json",
    ]);
  });

  test("writes into the current folder, also inside another build", async () => {
    const box = sandbox({ "settings.ts": "", "My App/notes.txt": "" });
    await box.succeeds("init", { cwd: "My App" });
    expect(box.read("My App/settings.ts")).toContain('"my-app"');
    expect(box.exists("build.ts")).toBe(false);
  });

  test("writes nothing beside an application's own settings.ts", async () => {
    const box = sandbox({ "settings.ts": "export const theme = 'dark';" });
    expect((await box.fails("init")).stderr).toContain("Nothing was written");
    expect(box.read("settings.ts")).toContain("theme");
    expect(box.exists("build.ts")).toBe(false);
  });

  test("rejects an unknown type", async () => {
    const box = sandbox();
    expect((await box.fails("init --type library", { status: 2 })).stderr).toContain("plugin");
    expect(box.exists("settings.ts")).toBe(false);
  });
});

test("init --type plugin writes a package that type-checks, and whose two tests pass and can fail", async () => {
  const box = withTools(sandbox());
  await box.succeeds("init --type plugin");
  expect(await typeErrors(box)).toBe("");
  expect((await box.succeeds("check")).output).toMatch(/pass 2$/m);
  const { exports } = JSON.parse(box.read("package.json"));
  expect([box.exists(exports.default), box.exists(exports.types)]).toEqual([true, true]);

  box.write({ "src/index.ts": box.read("src/index.ts").replace('"greet"', '"renamed"') });
  expect((await box.fails("check")).output).toMatch(/fail 2$/m);
});

test.each([
  ["basic", { "tsbuild.properties": "mine=1", "templates/app.properties": "mine" }],
  ["plugin", { "package.json": '{ "name": "mine" }', "src/index.ts": "// mine" }],
])("init --type %s never overwrites a file", async (type, own) => {
  const files = { ...own, "tsconfig.json": "{}", ".gitignore": "node_modules/\n" };
  const box = sandbox(files);
  const { stdout } = await box.succeeds(`init --type ${type}`);
  expect(stdout).toMatch(/Kept your \.gitignore\. Add these lines.*\/\.tsbuild\//);
  files["build.ts"] = `${box.read("build.ts")}// edited\n`;
  box.write({ "build.ts": files["build.ts"] });

  expect((await box.succeeds(`init --type ${type}`)).stdout).not.toContain("Wrote");
  for (const [name, text] of Object.entries(files)) expect(box.read(name), name).toBe(text);
});

test("in a workspace, init writes only the settings that adopt it", async () => {
  const box = sandbox({
    "package.json": '{ "workspaces": ["a"] }',
    "a/package.json": '{ "scripts": { "build": "echo built" } }',
  });
  await box.succeeds("init");
  expect([(await box.succeeds("-q build")).stdout.trim(), box.exists("build.ts")]).toEqual(["built", false]);
});

test("init's sample values do not beat a Gradle build's", async () => {
  const box = sandbox({ "gradle.properties": "serverHost=real", "gradle-qa.properties": "logLevel=WARN" });
  await box.succeeds("init");
  await box.succeeds("prep -PenvironmentName=qa");
  expect(box.read("build/config/app.properties")).toContain("server.host=real\nlog.level=WARN");
});

test("a new plugin is included from its source, not from an old dist", async () => {
  const box = sandbox({ "greeting/.keep": "" });
  await box.succeeds("init --type plugin", { cwd: "greeting" });
  box.write({
    "greeting/dist/src/index.js": 'console.log("stale");',
    "greeting/src/index.ts": 'console.log("fresh");',
    "settings.ts": settingsScript('settings.includeBuild("greeting");'),
    "build.ts": buildScript('tasks.register("a");', 'import "greeting";'),
  });
  expect((await box.succeeds("-q :a")).stdout).toBe("fresh\n");
});

test("the link for editors comes back after an install has removed it", async () => {
  const box = sandbox();
  await box.succeeds("init");
  box.remove("node_modules");
  await box.succeeds("prep");
  expect(await typeErrors(box)).toBe("");

  box.remove("node_modules");
  box.write({ "node_modules/@tsbuild": "in the way" });
  await box.succeeds("prep");
});
