import { expect, test } from "vitest";
import { buildScript, sandbox, settingsScript, WITH_PLUGIN } from "../support/sandbox.js";

const valuesOf = async (box, args = "", options = {}) =>
  Object.fromEntries(
    Object.entries(JSON.parse((await box.succeeds(`properties --json ${args}`, options)).stdout)).map(
      ([name, { value }]) => [name, value],
    ),
  );

test("-P keeps its text", async () => {
  const { stdout } = await sandbox().succeeds([
    "properties",
    "--json",
    "-Pv=1.10",
    "-Pa.b=0x10",
    '-Pq="x"',
    "-Pd=-1",
    "-P__proto__=p",
  ]);
  const values = Object.entries(JSON.parse(stdout)).map(([name, { value }]) => `${name} ${value}`);
  expect(values).toEqual(["__proto__ p", "a.b 0x10", "d -1", 'q "x"', "v 1.10"]);
});

test("both spellings are read, and ours wins", async () => {
  const box = sandbox({
    "settings.ts": WITH_PLUGIN,
    "gradle.properties": "file=gradle\nonlyGradle=yes",
    "tsbuild.properties": "file=ours",
    "gradle-local.properties": "starred=gradle",
    "tsbuild-local.properties": "starred=ours",
    "../other/tsbuild-ann.properties": "user=ann",
    "../user/.gradle/gradle.properties": "fromGradleHome=yes",
  });
  const args =
    "-g ../other -PtsbuildUserName=ann -PgradleUserName=bob -Dtsbuild.project.system=ours -Dorg.gradle.project.system=gradle";
  const values = await valuesOf(box, args, { env: { TSBUILD_PROJECT_env: "ours", ORG_GRADLE_PROJECT_env: "gradle" } });
  expect(values).toMatchObject({
    file: "ours",
    onlyGradle: "yes",
    starred: "ours",
    user: "ann",
    system: "ours",
    env: "ours",
  });
  expect(values).not.toHaveProperty("fromGradleHome");
});

test("setProperty beats every layer and reaches descendants, but is no token", async () => {
  const box = sandbox({
    "settings.ts": settingsScript('settings.include("app"); settings.apply(propertiesPlugin);'),
    "build.ts": buildScript('project.setProperty("host", "set");'),
    "app/package.json": '{ "version": "2.0.0" }',
    "app/build.ts": buildScript(
      'console.log(project.property("host"), project.filterTokens.host, project.version); tasks.register("a");',
    ),
  });
  expect((await box.succeeds("-q a -Phost=given")).output).toBe("set given 2.0.0\n");
  expect((await box.succeeds("-q a -Pversion=3")).output).toBe("set undefined 3\n");
});

test("properties names each origin, and --property every value that was beaten", async () => {
  const box = sandbox({
    "settings.ts": WITH_PLUGIN,
    "tsbuild.properties": "host=base",
    "tsbuild-qa.properties": "#\n\nhost=qa\nport=1",
  });
  const options = { env: { TSBUILD_PROJECT_host: "variable" } };
  const { stdout } = await box.succeeds("-q properties -PenvironmentName=qa", options);
  expect(stdout).toMatch(
    /^environmentName +qa +-P\nhost +variable +TSBUILD_PROJECT_host\nport +1 +tsbuild-qa.properties:4\n$/,
  );
  expect((await box.succeeds("-q properties --property host -PenvironmentName=qa", options)).stdout).toMatch(
    /^host +variable +TSBUILD_PROJECT_host\n {2}overrides +qa +tsbuild-qa.properties:3\n {2}overrides +base +tsbuild.properties:1\n$/,
  );
  expect(JSON.parse((await box.succeeds("properties --property=host --json -Phost=x")).stdout)).toEqual({
    host: { value: "x", origin: "-P", secret: false, beats: [{ value: "base", origin: "tsbuild.properties:1" }] },
  });
});

test.each([
  ["properties --property Host", "Did you mean 'host'?"],
  ["help -PenvironmentName=prdo", "Did you mean 'prod'?"],
  ["help -PenvironmentName=PROD", "Did you mean 'prod'?"],
  ["help -PtsbuildUserName=Ann", "Did you mean 'ann'?"],
  ["help -PenvironmentName=../prod", "path separator"],
  ["help -PtsbuildUserName=a\\b", "path separator"],
])("%s gets advice", async (args, advice) => {
  const box = sandbox({
    "settings.ts": WITH_PLUGIN,
    "tsbuild.properties": "host=x",
    "tsbuild-prod.properties": "",
    "../home/tsbuild-ann.properties": "",
  });
  expect((await box.fails(args)).stderr).toContain(advice);
});

test("a property read before the plugin is applied is an error only if the plugin's files change it", async () => {
  const box = sandbox({
    "tsbuild.properties": "host=base",
    "tsbuild-local.properties": "host=base",
    "tsbuild-qa.properties": "host=qa",
    "build.ts": buildScript(
      'project.property("host"); project.findProperty("environmentName");\nproject.apply(propertiesPlugin);',
    ),
  });
  await box.succeeds("help");
  const { stderr } = await box.fails("help -PenvironmentName=qa");
  expect(stderr).toContain(
    "'host' was read before plugin 'tsbuild.properties' was applied, and tsbuild-qa.properties:1 then changed it",
  );
  expect(stderr).toContain("at build.ts:2:");
  expect(stderr).toContain("Apply the plugin first");
});

test("filterTokens is read-only", async () => {
  const box = sandbox({ "settings.ts": WITH_PLUGIN, "build.ts": buildScript('project.filterTokens.x = "1";') });
  expect((await box.fails("help")).stderr).toContain("filterTokens is read-only");
});
