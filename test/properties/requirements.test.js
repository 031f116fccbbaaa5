import { expect, test } from "vitest";
import { buildScript, sandbox, settingsScript, WITH_PLUGIN } from "../support/sandbox.js";

test("all missing properties of all scheduled tasks come in one message, with their tasks and files", async () => {
  const box = sandbox({
    "settings.ts": settingsScript('settings.include("app"); settings.apply(propertiesPlugin);'),
    "tsbuild-qa.properties": "logdir=x\nempty=",
    "build.ts": buildScript(`
      tasks.register("prep", (task) => task.requiredProperties("host", "logDir", "empty"));
      tasks.register("deploy", (task) => task.requiredProperties("unscheduled"));`),
    "app/build.ts": buildScript('tasks.register("prep", (task) => task.requiredProperties("host", "port"));'),
  });
  const { stderr, tasks } = await box.fails("prep -PenvironmentName=qa");
  expect(stderr).toContain(`Error: Required properties are missing:
  host (for :prep, :app:prep)
  logDir: did you mean 'logdir'? (for :prep)
  port (for :app:prep)
`);
  for (const file of ["tsbuild.properties", "tsbuild-qa.properties", "app/tsbuild-qa.properties"])
    expect(stderr).toContain(`    ${file}\n`);
  expect(stderr).not.toContain("unscheduled");
  expect(tasks).toEqual([]);
});

test("a recommended property warns, and is an input", async () => {
  const box = sandbox({
    "settings.ts": WITH_PLUGIN,
    "build.ts": buildScript(`tasks.register("a", (task) => {
      task.recommendedProperty("pool", "defaults.xml", "See the wiki.");
      task.recommendedProperties({ names: ["size"] });
      task.outputs.dir("out");
    });`),
  });
  expect((await box.succeeds("a -Psize=1")).stderr).toBe(
    "Warning: Task ':a' recommends the property 'pool', which is not set. The default in defaults.xml applies. See the wiki.\n",
  );
  expect(await box.outcome("a -Psize=1")).toBe("UP_TO_DATE");
  expect(await box.outcome("a -Psize=2")).toBe("SUCCESS");
});

test.each([
  ["zod", 'import { z } from "zod";', "z.coerce.number().max(9999)"],
  ["zod", 'import { z } from "zod";', "z.coerce.number().refine(async (port) => port < 9999)"],
  ["valibot", 'import * as v from "valibot";', "v.pipe(v.string(), v.transform(Number), v.maxValue(9999))"],
])("a %s schema parses a value, and a bad one is reported with its origin", async (library, imports, schema) => {
  const box = sandbox({
    "settings.ts": WITH_PLUGIN,
    "tsbuild.properties": "#\nport=70000",
    "build.ts": buildScript(
      `tasks.register("a", (task) => { const port = task.requiredProperty("port", ${schema}); task.doLast(() => console.log(port() + 1)); });`,
      imports,
    ),
  });
  box.install(library);
  expect((await box.succeeds("-q a -Pport=80")).stdout).toBe("81\n");
  const { stderr, tasks } = await box.fails("a");
  expect(stderr).toMatch(/port is "70000" \(tsbuild.properties:2\): \w.* \(for :a\)/);
  expect(tasks).toEqual([]);
});

test("validate's messages, problems and exceptions are all reported", async () => {
  const box = sandbox({
    "build.ts": buildScript(`
      tasks.register("a", (task) => task.validate(() => "too cold").validate(async () => [{ message: "too dark", remedy: "Switch it on." }]));
      tasks.register("b", (task) => task.validate(() => { throw new Error("too wet"); }));
      tasks.register("c", Copy);`),
  });
  const { stderr } = await box.fails("a b c");
  for (const text of [
    "too cold (for :a)",
    "too dark (for :a)",
    "Switch it on.",
    "too wet",
    "The copy has no destination. (for :c)",
  ])
    expect(stderr).toContain(text);
});
