import { expect, test } from "vitest";
import { buildScript, sandbox, WITH_PLUGIN } from "../support/sandbox.js";

const prep = (files, { type = "Copy", more = "" } = {}) =>
  sandbox({
    "settings.ts": WITH_PLUGIN,
    "build.ts": buildScript(`tasks.register("prep", ${type}, (task) => {
      task.from("templates").into("out").filter(replaceTokens(project.filterTokens)); ${more} });`),
    ...files,
  });

test("--check shows what would be changed, created and removed, and writes nothing", async () => {
  const box = prep({ "templates/a": "same\nlevel @v@\n", "templates/gone": "x" });
  await box.succeeds("prep -Pv=old");
  await box.succeeds("prep --check -Pv=old");
  const before = [box.tree("out"), box.tree(".tsbuild/tasks-1")];
  box.remove("templates/gone").write({ "templates/new": "hello\n" });
  const { stdout } = await box.fails("prep --check -Pv=new");
  expect(stdout).toContain("out/a would change:\n@@ -2,1 +2,1 @@\n-level old\n+level new\n");
  expect(stdout).toContain("out/gone would be removed.");
  expect(stdout).toMatch(/out\/new would be created:\n.*\n\+hello/);
  expect([box.tree("out"), box.tree(".tsbuild/tasks-1")]).toEqual(before);
});

test("--check on a Sync reports other files, and runs no action", async () => {
  const box = prep({ "templates/a": "x" }, { type: "Sync", more: `task.doLast(() => console.log("acted"));` });
  await box.succeeds("prep");
  const { stdout } = await box.write({ "out/stray": "y" }).fails("prep --check");
  expect(stdout).toContain("out/stray would be removed.");
  expect(stdout).not.toContain("acted");
  expect(box.read("out/stray")).toBe("y");
});

test.each([
  ["old-hunter2", "new-hunter3"],
  ["zq1", "zq2"],
])("the diff shows neither %s nor %s", async (old, fresh) => {
  const box = prep({ "templates/a": "host=@host@\nauth=@dbPassword@\nlogin ann @dbPassword@\n" });
  await box.succeeds(`prep -Phost=db1 -PdbPassword=${old}`);
  const rotated = await box.fails(`prep --check -Phost=db2 -PdbPassword=${fresh}`);
  expect(rotated.stdout).toContain("-host=db1\n-auth=******\n-******\n+host=db2\n+auth=******\n+login ann ******");
  const edited = await box.write({ "templates/a": "host=db1\nauth=none\nlogin\n" }).fails("prep --check");
  expect(rotated.output + edited.output).not.toMatch(new RegExp(`${old}|${fresh}`));
});

test("--check never passes by checking nothing", async () => {
  const box = sandbox({ "build.ts": buildScript(`tasks.register("t", (task) => task.doLast(() => {}));`) });
  expect((await box.fails("t --check", { status: 2 })).stderr).toContain("no Copy, Sync or Generate");
});

test("a task's own --check and --env stay its own", async () => {
  const more = `const [check, env] = [task.option("check", { type: "boolean" }), task.option("env", {})];
    task.doLast(() => console.log(check(), env(), project.filterTokens.environmentName));`;
  const box = prep({ "templates/a": "x", "tsbuild-qa.properties": "" }, { more });
  expect((await box.succeeds("-q prep --check --env qa")).stdout).toBe("true qa local\n");
  expect((await box.succeeds("-q prep --env jsdom")).stdout).toBe("false jsdom local\n");
  expect((await box.succeeds("-q --env qa prep --env=x")).stdout).toBe("false x qa\n");
});

test("--env chooses the environment, before a task or after it", async () => {
  const box = prep({ "templates/a": "@v@", "tsbuild-qa.properties": "v=1", "tsbuild-prod.properties": "v=2" });
  for (const [args, value] of [
    ["prep --env qa", "1"],
    ["--env=prod prep", "2"],
    ["prep --env prod -PenvironmentName=qa", "1"],
  ]) {
    await box.succeeds(args);
    expect(box.read("out/a"), args).toBe(value);
  }
  expect((await box.fails("prep --env prdo")).stderr).toContain("Did you mean 'prod'?");
});

test("a template that is a dangling link gets a warning, also when the task is up to date", async () => {
  const box = prep({ "templates/a": "x" });
  box.link("templates/b", "nowhere");
  for (const _ of [1, 2])
    expect((await box.succeeds("prep")).stderr).toContain("templates/b is a link that leads nowhere");
});
