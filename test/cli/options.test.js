import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { DEFINITIONS } from "../../packages/runner/src/cli/option-table.ts";
import { buildScript, REPOSITORY, sandbox, started } from "../support/sandbox.js";

const talkative = () =>
  sandbox({
    "build.ts": buildScript(`tasks.register("a", (task) => task.doLast(({ logger }) => {
      for (const level of ["error", "quiet", "warn", "lifecycle", "info", "debug"]) logger[level]("<" + level + ">");
    }));`),
  });

test.each([
  ["-q", "error quiet"],
  ["-w", "error quiet warn"],
  ["", "error lifecycle quiet warn"],
  ["-is", "error info lifecycle quiet warn"],
  ["-d", "debug error info lifecycle quiet warn"],
  ["-Porg.gradle.logging.level=quiet", "error quiet"],
  ["-Dtsbuild.logging.level=quiet -w", "error quiet warn"],
  ["--warning-mode none", "error lifecycle quiet"],
])("%s prints: %s", async (args, expected) => {
  const { output } = await talkative().succeeds(`a ${args}`);
  expect(Array.from(output.matchAll(/<(\w+)>/g), ([, level]) => level).sort()).toEqual(expected.split(" "));
});

test("warnings can be counted, or fail the build", async () => {
  const box = talkative();
  expect((await box.succeeds("a --warning-mode=summary")).stderr).toMatch(/^<error>\n\nThis build gave 1 warning/);
  expect((await box.write({ "gradle.properties": "org.gradle.warning.mode=fail" }).fails("a")).stderr).toContain(
    "the warning mode is 'fail'",
  );
});

test.each([
  ["--paralel a", "Did you mean '--parallel'?"],
  ["a --contine", "Did you mean '--continue'?"],
  ["a -z", "-z is not an option"],
  ["a --max-workers 0", "a whole number above zero"],
  ["a --console=fancy", "auto, plain, rich or verbose"],
  ["a -x", "-x needs a value"],
  ["a -P=1", "-P needs a name"],
  ["a --shard=3/2", "i from 1 to n"],
  ["a -p nowhere", "does not exist"],
  ["a -I nowhere.ts", "does not exist"],
  ["help --task", "--task needs a value"],
])("%s is a wrong command line", async (args, message) => {
  expect((await talkative().fails(args, { status: 2 })).stderr).toContain(message);
});

test("Gradle's option properties carry over, unknown ones are harmless, and a bad one names its line", async () => {
  const box = sandbox({
    "gradle.properties":
      "org.gradle.jvmargs=-Xmx2g\norg.gradle.priority=low\norg.gradle.projectcachedir=state\norg.gradle.console=plain",
    "build.ts": buildScript('tasks.register("a", Exec, (task) => task.command("node", "-p", "os.getPriority() > 0"));'),
  });
  expect((await box.succeeds("-q a")).output).toBe("true\n");
  expect([box.exists("state/.gitignore"), box.exists(".tsbuild")]).toEqual([true, false]);
  await box.succeeds("a --project-cache-dir elsewhere");
  expect(box.exists("elsewhere/.gitignore")).toBe(true);
  expect((await box.write({ "tsbuild.properties": "\ntsbuild.parallel=maybe" }).fails("a")).stderr).toContain(
    "tsbuild.properties:2: tsbuild.parallel must be true or false",
  );
});

test("task options are typed, belong to the task before them, and leave the next word alone", async () => {
  const box = sandbox({
    "build.ts": buildScript(`tasks.register("b"); tasks.register("a", (task) => {
      const getters = [task.option("name", { default: "x" }), task.option("loud", { type: "boolean" }), task.option("n", { type: "number" }), task.option("tag", { type: "list" })];
      task.doLast(() => console.log(JSON.stringify(getters.map((get) => get()))));
    });`),
  });
  expect(JSON.parse((await box.succeeds("-q a")).stdout)).toEqual(["x", false, null, []]);
  const result = await box.succeeds("-q a --name 1.10 --n=-2 --tag x,y --tag z --loud b");
  expect(JSON.parse(result.stdout)).toEqual(["1.10", true, -2, ["x", "y", "z"]]);
  expect(started(result)).toEqual([":a", ":b"]);
  await box.fails("a b --loud", { status: 2 });
  await box.fails("a --n many", { status: 2 });
});

test("--dry-run lists the tasks as skipped", async () => {
  expect((await talkative().succeeds("-m a")).output).toMatch(/^> Task :a SKIPPED\n\nBUILD SUCCESSFUL/);
});

test("--version is the package's", async () => {
  const { version } = JSON.parse(fs.readFileSync(path.join(REPOSITORY, "packages/runner/package.json"), "utf8"));
  expect((await sandbox().succeeds("--version")).stdout).toBe(`${version}\n`);
});

test("help and completion offer every option, and completion the tasks", async () => {
  const box = talkative();
  const help = (await box.succeeds("--help")).stdout;
  const completions = (await box.succeeds("--get-yargs-completions tsbuild --")).stdout.split("\n");
  for (const [name] of DEFINITIONS) {
    expect(help).toContain(`--${name} `);
    expect(completions).toContain(`--${name}`);
  }
  expect((await box.succeeds(["--get-yargs-completions", "tsbuild", ""])).stdout).toMatch(/^a\nexec\ngraph\n/);
  const script = (await box.succeeds("--completion", { env: { SHELL: "/bin/bash" } })).stdout;
  expect(execFileSync("bash", ["-c", `${script}\ncomplete -p tsbuild`], { encoding: "utf8" })).toContain(
    "_tsbuild_yargs_completions",
  );
});
