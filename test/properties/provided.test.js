// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are properties files
import { expect, test } from "vitest";
import { buildScript, sandbox, settingsScript } from "../support/sandbox.js";

const ASK = '() => { fs.appendFileSync("../calls", "x"); return fs.readFileSync("../vault", "utf8"); }';

const withVault = (provide = ASK) =>
  sandbox({
    "settings.ts": settingsScript(`settings.apply(propertiesPlugin);\nsettings.provideProperty("pin", ${provide});`),
    "tsbuild.properties": "propertiesPluginInterpolation=true\nlogin=ann/${pin}\npin=from-file",
    "tsbuild-qa.properties": "",
    "build.ts": buildScript(`
      tasks.register("prep", Copy, (task) => {
        task.requiredProperty("pin");
        task.from("in").into("out").filter(replaceTokens(project.filterTokens));
      });
      tasks.register("show", (task) => task.doLast(() => console.log(project.property("pin"))));`),
    "in/a": "@pin@ @login@",
    "../vault": "first-value",
    "../calls": "",
  });

test("the function runs once in a build, and a task follows its value", async () => {
  const box = withVault();
  expect((await box.succeeds("-q prep show")).stdout).toBe("******\n");
  expect([box.read("out/a"), box.read("../calls")]).toEqual(["first-value ann/first-value", "x"]);
  await box.succeeds("prep");
  expect(await box.outcome("prep")).toBe("UP_TO_DATE");
  await box.write({ "../vault": "second-value" }).succeeds("prep");
  expect(box.read("out/a")).toBe("second-value ann/second-value");
  expect(Object.values(box.tree(".tsbuild")).join()).not.toMatch(/first-value|second-value/);
  const print = ["exec", "--", process.execPath, "-p", "process.env.pin"];
  expect((await box.succeeds(print)).stdout).toBe("second-value\n");
});

test("listings, checks and overridden values do not call it", async () => {
  const box = withVault();
  expect(JSON.parse((await box.succeeds("properties --json")).stdout)).toMatchObject({
    pin: { value: "******", secret: true, origin: "provideProperty() in settings" },
    login: { value: "******", secret: true },
  });
  await box.succeeds("properties --property login environments checkEnvironments");
  await box.succeeds("prep", { env: { TSBUILD_PROJECT_pin: "variable" } });
  expect(box.read("out/a")).toBe("variable ann/variable");
  await box.succeeds(["exec", "-Ppin=1", "--", process.execPath, "-v"]);
  expect(box.read("../calls")).toBe("");
  expect((await box.succeeds("properties --show-secrets")).stdout).toContain("ann/first-value");
});

test.each([
  ['() => { throw new Error("the vault is sealed"); }', "the vault is sealed"],
  ["async () => 'a'", "must be synchronous"],
  ["() => undefined", "must be a string"],
  ['() => settings.property("pin")', "reads 'pin' itself"],
])("the failure of %s names the script's line", async (provide, message) => {
  const { stderr } = await withVault(provide).fails("prep");
  expect(stderr).toContain(message);
  expect(stderr).toContain("settings.ts:3");
});

test("a value that a script reads after asking whether it is set is still an input", async () => {
  const box = sandbox({
    "build.ts": buildScript(`
      if (!project.hasProperty("pin")) project.provideProperty("pin", ${ASK});
      const pin = project.property("pin");
      tasks.register("write", (task) => { task.outputs.file("out"); task.doLast(() => fs.writeFileSync("out", pin)); });`),
  });
  for (const value of ["one", "two"]) {
    await box.write({ "../vault": value }).succeeds("write");
    expect(box.read("out")).toBe(value);
  }
});

test("a build's own provideProperty takes its place", async () => {
  const body = 'project.extensions.add("provideProperty", "own"); console.log(project.provideProperty);';
  expect((await sandbox({ "build.ts": buildScript(body) }).succeeds("help")).stdout).toContain("own");
});
