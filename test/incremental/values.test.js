import { expect, test } from "vitest";
import { buildScript, outcomes, sandbox, settingsScript, WITH_PLUGIN } from "../support/sandbox.js";

/** The reasons that --info gives for the last task, or "up to date". */
async function why(box, args, options) {
  const result = await box.succeeds(`${args} --info`, options);
  if (result.tasks.at(-1).outcome === "UP_TO_DATE") return "up to date";
  return [...result.stdout.matchAll(/because:\n((?: {2}.*\n)+)/g)].at(-1)[1].trim().replaceAll("\n  ", "; ");
}

const gen = (body, before = "", imports = "") =>
  buildScript(`${before}\ntasks.register("gen", (task) => { task.outputs.dir("out"); ${body} });`, imports);

test("prep reruns for the tokens that its templates use, present or absent, and for no other", async () => {
  const box = sandbox({
    "settings.ts": WITH_PLUGIN,
    "in/a": "@log.dir@ @later@ @odd name@",
    "build.ts": buildScript(
      'tasks.register("prep", Copy, (task) => task.from("in").into("out").filter(replaceTokens(project.filterTokens)));',
    ),
  });
  expect(await why(box, "prep -PlogDir=1")).toBe("there is no record of an earlier run");
  expect(await why(box, "prep -PlogDir=1 -Pother=1")).toBe("up to date");
  expect(await why(box.write({ "build.ts": `${box.read("build.ts")}// A comment.` }), "prep -PlogDir=1")).toBe(
    "up to date",
  );
  expect(await why(box, "prep -PlogDir=2")).toBe("filterTokens 'log.dir' changed");
  expect(await why(box, "prep -PlogDir=2 -Plater=")).toBe("filterTokens 'later' changed");
  expect(await why(box, "prep -PlogDir=2 -Plater= --rerun-tasks")).toBe("--rerun-tasks was given");
  await box.succeeds(["prep", "-PlogDir=2", "-Plater=", "-Podd name=x"]);
  expect(box.read("out/a")).toBe("2  x");
});

test.each([
  ["a property in an action", gen('task.doLast(() => project.findProperty("x"));'), "-Px=1", "property 'x' changed"],
  [
    "a property after an await",
    gen('task.doLast(async () => { await new Promise((r) => setTimeout(r)); project.hasProperty("x"); });'),
    "-Px=1",
    "property 'x' changed",
  ],
  ["a property in its callback", gen('project.findProperty("x");'), "-Px=1", "property 'x' changed"],
  [
    "a property outside any task",
    gen("task.doLast(() => x);", 'const x = project.findProperty("x");'),
    "-Px=1",
    "property 'x', read while configuring, changed",
  ],
  ["a system property", gen('task.doLast(() => project.systemProperty("x"));'), "-Dx=1", "system property 'x' changed"],
  ["its option", gen('task.option("x", {});'), "--x=1", "option --x changed"],
  ["the arguments", gen("task.doLast(({ args }) => args);"), "--info -- x", "the list of arguments after -- changed"],
  [
    "a lazy input",
    gen('task.inputs.property("set", () => new Set([process.argv.includes("--offline")]));'),
    "--offline",
    "input property 'set' changed",
  ],
])("a task reruns for %s", async (_, script, args, reason) => {
  const box = sandbox({ "build.ts": script });
  await box.succeeds("gen");
  expect(await why(box, "gen -Punread=1")).toBe("up to date");
  expect(await why(box, `gen ${args}`)).toBe(reason);
});

test("variables count when they are declared or read through the project", async () => {
  const box = sandbox({
    "build.ts": gen('task.inputs.env("APP_*", "!APP_NOISE"); task.doLast(() => project.env("MODE"));'),
  });
  await box.succeeds("gen");
  expect(await why(box, "gen", { env: { OTHER: "1", APP_NOISE: "1" } })).toBe("up to date");
  expect(await why(box, "gen", { env: { APP_URL: "", MODE: "x" } })).toBe(
    "environment variable 'APP_URL' changed; environment variable 'MODE' changed",
  );
});

test("a task's code is its scripts, all that they import, and its tools", async () => {
  const box = sandbox({
    "settings.ts": settingsScript('settings.include("other");'),
    "other/build.ts": buildScript(""),
    "helper.ts": 'export * from "./deep.ts";',
    "deep.ts": "export const a = 1;",
    "late.ts": "",
    "computed.ts": "",
    "node_modules/pkg/package.json": '{ "version": "1" }',
    "node_modules/pkg/index.js": "",
    "build.ts": gen(
      'task.doLast(async () => [a, await import("./late.ts"), await import("./" + ["computed"][0] + ".ts")]);',
      "",
      'import { a } from "./helper.ts"; import "pkg";',
    ),
  });
  await box.succeeds("gen");
  const after = (name, text = `${box.read(name)}\n// Edited.`) => why(box.write({ [name]: text }), "gen");
  expect(await after("other/build.ts")).toBe("up to date");
  for (const name of ["settings.ts", "build.ts", "deep.ts"]) expect(await after(name)).toBe(`script ${name} changed`);
  for (const name of ["late.ts", "computed.ts"]) expect(await after(name)).toBe(`module '${name}' changed`);
  expect(await after("node_modules/pkg/package.json", '{ "version": "2" }')).toBe(
    "script node_modules/pkg/package.json changed",
  );
  expect(await after("pnpm-lock.yaml", "x")).toBe("the lockfile changed");
  expect(await after("../home/init.ts", settingsScript(""))).toBe("script init.ts changed");
});

test("a dependency counts by its output files, through tasks that have none, also when it is excluded", async () => {
  const box = sandbox({
    "in.txt": "a",
    "build.ts": buildScript(`
      tasks.register("lib", Exec, (task) => { task.shell("tr A a < in.txt > lib.txt"); task.inputs.file("in.txt"); task.outputs.file("lib.txt"); });
      tasks.register("assemble", (task) => task.dependsOn("lib"));
      tasks.register("app", Exec, (task) => task.shell("cp lib.txt app.txt").dependsOn("assemble").outputs.file("app.txt"));`),
  });
  await box.succeeds("app");
  expect(outcomes(await box.write({ "in.txt": "A" }).succeeds("app"))).toMatchObject({
    ":lib": "SUCCESS",
    ":app": "UP_TO_DATE",
  });
  expect(await why(box, "app -x lib")).toBe("up to date");
  await box.write({ "in.txt": "b" }).succeeds("lib");
  expect(await why(box, "app -x lib")).toBe("the result of :assemble changed");
  await box.write({ "in.txt": "c" }).succeeds("lib");
  await box.succeeds("app -x assemble");
  await box.write({ "in.txt": "d" }).succeeds("lib");
  await box.succeeds("app -x assemble");
  expect(box.read("app.txt")).toBe("d");
});

test('through "^name", a project without that task counts by the files that git does not ignore', async () => {
  const box = sandbox({
    ".gitignore": "*.log",
    "settings.ts": settingsScript('settings.include("types");'),
    "types/a.ts": "1",
    "build.ts": gen('task.dependsOn("^gen");', 'project.dependsOn(":types");'),
  });
  box.commitAll();
  await box.succeeds("gen");
  expect(await why(box.write({ "types/debug.log": "x" }), "gen")).toBe("up to date");
  expect(await why(box.write({ "types/new.ts": "x" }), "gen")).toBe("the content of project ':types' changed");
});

test("what context.copy reads and writes is recorded", async () => {
  const box = sandbox({
    "settings.ts": WITH_PLUGIN,
    "in/a": "@x@",
    "build.ts": gen(
      'task.doLast(({ copy }) => copy((spec) => spec.from("in").into("elsewhere").filter(replaceTokens(project.filterTokens))));',
    ),
  });
  await box.succeeds("gen -Px=1");
  expect(await why(box, "gen -Px=1")).toBe("up to date");
  expect(await why(box, "gen -Px=2")).toBe("filterTokens 'x' changed");
  expect(await why(box.write({ "in/b": "" }), "gen -Px=2")).toBe("a file that it copied changed");
  expect(await why(box.write({ "elsewhere/a": "edited" }), "gen -Px=2")).toBe("output file elsewhere/a changed");
});
