import { expect, test } from "vitest";
import { buildScript, sandbox, settingsScript, WITH_PLUGIN } from "../support/sandbox.js";

const PREP =
  'tasks.register("prep", Copy, (task) => task.from("in").into("out").filter(replaceTokens(project.filterTokens)));';
const shop = (files) =>
  sandbox({
    "settings.ts": WITH_PLUGIN,
    "build.ts": buildScript(PREP),
    "tsbuild.properties": "dbHost=localhost",
    "in/a": "@db.host@",
    ...files,
  });

test("a misspelt override gets a warning in every build", async () => {
  const box = shop({ "tsbuild-prod.properties": "dbHots=db" });
  const warning = "tsbuild-prod.properties:1: 'dbHots' is set, but the build reads 'dbHost'";
  for (const _ of [1, 2, 3]) expect((await box.succeeds("prep -PenvironmentName=prod")).stderr).toContain(warning);
  expect((await box.succeeds("checkEnvironments")).stderr).toContain(`prod: ${warning}`);
  const { stderr } = await box.succeeds("prep -Pdbhost=a", { env: { TSBUILD_PROJECT_dbHosst: "b" } });
  expect(stderr).toContain("-P: 'dbhost'");
  expect(stderr).toContain("TSBUILD_PROJECT_dbHosst: 'dbHosst'");
});

test("names that are merely alike get no warning", async () => {
  const pairs = Object.entries({
    ...{ kotlinVersion: "kotlinxVersion", db1: "db2", POM_URL: "POM_SCM_URL", minSdk: "maxSdk", port: "PORT" },
    ...{ dbHost: "dbHosts", jdkVersion: "sdkVersion", appName: "apiName", v12: "v21", testDir: "textDir" },
  });
  const box = shop({
    "gradle.properties": [...pairs.map(([read]) => `${read}=1`), "formUrl=1"].join("\n"),
    "tsbuild.properties": "fromUrl=1",
    "tsbuild-local.properties": [...pairs.map(([, other]) => `${other}=2`), "fromUrl=2"].join("\n"),
    "in/a": [...pairs.map(([read]) => `@${read}@`), "@formUrl@"].join("\n"),
  });
  expect((await box.succeeds("prep checkEnvironments")).stderr).toBe("");
});

test("a token that setProperty does not reach gets a warning, unless the script replaces it", async () => {
  const set = 'project.setProperty("dbHost", "scripted");';
  const box = shop({ "build.ts": buildScript(set + PREP), "in/a": "@dbHost@" });
  expect((await box.succeeds("prep")).stderr).toContain("'dbHost' has the value from tsbuild.properties:1, not");
  const replaced = PREP.replace("project.filterTokens", '{ ...project.filterTokens, dbHost: "scripted" }');
  expect((await shop({ "build.ts": buildScript(set + replaced) }).succeeds("prep")).stderr).toBe("");
});

test("a task type can require a property in a field", async () => {
  const box = shop({
    "build.ts": buildScript(`
      class Show extends Task { zone = this.requiredProperty("zone"); run() { console.log(this.zone()); } }
      tasks.register("show", Show);`),
  });
  expect((await box.succeeds("-q show -Pzone=north")).stdout).toBe("north\n");
  expect((await box.fails("show")).stderr).toContain("zone (for :show)");
});

test("a build names its environment once, also from the configuration cache", async () => {
  const box = shop({
    "settings.ts": settingsScript('settings.include("app"); settings.apply(propertiesPlugin);'),
    "app/.keep": "",
    "tsbuild-qa.properties": "dbPassword=long-enough",
  });
  const build = async (args) => (await box.succeeds(`${args} -PenvironmentName=qa`)).stdout;
  const outputs = [await build("prep -i"), await build("prep -i"), await build("prep -i")];
  for (const output of outputs) expect(output.match(/^Environment: qa$/gm)).toHaveLength(1);
  expect(outputs[2]).toContain("Reusing the cached configuration");
  expect(await build("prep -q")).toBe("");
  expect(JSON.parse(await build("properties --json"))).toHaveProperty("dbHost");
});
