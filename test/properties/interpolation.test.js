// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are properties files
import { expect, test } from "vitest";
import { buildScript, sandbox, settingsScript, WITH_PLUGIN } from "../support/sandbox.js";

const withValues = (lines, files) =>
  sandbox({
    "settings.ts": WITH_PLUGIN,
    "tsbuild.properties": ["propertiesPluginInterpolation=true", ...lines].join("\n"),
    "build.ts": buildScript(`
      tasks.register("prep", Copy, (task) => task.from("in").into("out").filter(replaceTokens(project.filterTokens)));
      tasks.register("show", (task) => { const v = task.requiredProperty("v"); task.doLast(() => console.log(v())); });`),
    "in/a": "@v@",
    ...files,
  });

test("values are built after all layers, and only those of plain files", async () => {
  const box = withValues(
    ["v=${host}:${port:-80} ${empty:-${none:-{a}}} $${host} $host ${given} ${fromEnv}", "host=base", "empty="],
    { "tsbuild-qa.properties": "host=${environmentName}.example" },
  );
  const options = { env: { TSBUILD_PROJECT_fromEnv: "$${x}" } };
  await box.succeeds("prep -PenvironmentName=qa -Pgiven=${host}", options);
  expect(box.read("out/a")).toBe("qa.example:80 {a} ${host} $host ${host} $${x}");
  await box.succeeds("prep -Pgiven= -Pport=1", options);
  expect(box.read("out/a")).toBe("base:1 {a} ${host} $host  $${x}");
  await box.succeeds("prep -PpropertiesPluginInterpolation=false");
  expect(box.read("out/a")).toMatch(/^\$\{host\}:/);
});

test("each project builds an inherited value from its own", async () => {
  const box = withValues(["v=${name}/${late}", "name=root"], {
    "settings.ts": settingsScript('settings.include("app"); settings.apply(propertiesPlugin);'),
    "app/tsbuild.properties": "name=app",
    "app/build.ts": buildScript('project.setProperty("late", "set"); console.log(project.property("v"));'),
  });
  expect((await box.succeeds(":app:help")).stdout).toContain("app/set");
});

test("a value built from a secret is secret, and shows what it was built from", async () => {
  const box = withValues(["v=<${login}>", "login=${user}/${dbPassword}", "user=ann", "other=ann"]);
  const { stdout } = await box.succeeds("-q properties --property v -PdbPassword=abc");
  expect(stdout.trim().split(/\s{2,}/)).toEqual([
    ...["v", "******", "tsbuild.properties:2", "built from login", "******", "tsbuild.properties:3"],
    ...["built from user", "ann", "tsbuild.properties:4", "built from dbPassword", "******", "-P"],
  ]);
  expect((await box.succeeds("-q show -PdbPassword=abc")).stdout).toBe("******\n");
  expect((await box.succeeds("environments -PdbPassword=abc")).stdout).not.toContain("abc");
});

const doubling = Array.from({ length: 60 }, (_, at) => `n${at}=\${n${at + 1}}\${n${at + 1}}`);
const chain = Array.from({ length: 5000 }, (_, at) => `n${at}=\${n${at + 1}}`);

test.each([
  [["v=${a}", "a=${v}"], "tsbuild.properties:2: 'v' is built from itself: v (tsbuild.properties:2) -> a"],
  [["v=${a}", "a=${hots}"], "tsbuild.properties:3: 'a' is built from 'hots', which is not set"],
  [["v=${a:-b"], "tsbuild.properties:2: 'v' has a ${ that is not closed"],
  [["v=${n0}", ...doubling, "n60=x"], "tsbuild.properties:42: 'n39' would be larger than 1 MB"],
  [["v=${n0}", ...chain], "levels deep"],
])("mistake %# fails only what needs the value", async (lines, message) => {
  const box = withValues(lines);
  expect((await box.fails("show")).stderr).toContain(message);
  expect((await box.fails("properties --property v")).stderr).toContain(message);
  await box.succeeds("prep -Pv=1");
});

test("reports show a value that cannot be built as a gap", async () => {
  const box = withValues(["v=${host}"], { "tsbuild-qa.properties": "host=q", "tsbuild-prod.properties": "" });
  expect((await box.succeeds("-q environments")).stdout).toMatch(/v +\(unavailable\) +q/);
  expect((await box.fails("checkEnvironments")).stderr).toMatch(/prod:\n.*built from 'host'/);
  await box.succeeds("checkEnvironments --provided host");
});
