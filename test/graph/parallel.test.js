import { expect, test } from "vitest";
import { buildScript, outcomes, sandbox, started } from "../support/sandbox.js";

// `meet` resolves only when two tasks are inside it at once; `busy` prints how many are.
const HELPERS = `
  let arrive; const meet = () => new Promise((resolve) => { if (arrive) { arrive(); resolve(); } else arrive = resolve; });
  let inside = 0; const busy = async () => { inside++; await new Promise((resolve) => setTimeout(resolve, 30)); console.log(inside--); };`;
const build = (body) => sandbox({ "build.ts": buildScript(HELPERS + body) });

test("unrelated tasks run at once, but words keep their order unless --any-order lifts it", async () => {
  const box = build(
    `for (const name of ["a", "b"]) tasks.register(name, (task) => task.doLast(meet)); tasks.register("all", (task) => task.dependsOn("a", "b"));`,
  );
  await box.succeeds("all --max-workers 2");
  await box.succeeds("a b --any-order --max-workers 2");
  for (const args of [
    "a b --max-workers 2",
    "all --no-parallel --max-workers 2",
    "all --max-workers 1",
    "all --max-workers 2 -Porg.gradle.parallel=false",
    "all -Ptsbuild.workers.max=1",
  ]) {
    expect((await box.fails(args)).stderr, args).toContain("can never settle");
  }
  await box.succeeds("all --parallel --max-workers 2 -Ptsbuild.parallel=false");
});

test("tasks whose outputs overlap never run together", async () => {
  const box = build(
    `for (const [name, dir] of [["a", "out"], ["b", "out/sub"]]) tasks.register(name, (task) => { task.outputs.dir(dir); task.doLast(busy); });`,
  );
  expect((await box.succeeds("-q a b --any-order --max-workers 2")).stdout).toBe("1\n1\n");
});

test("a reader follows the writer of its inputs, unless words or relations say otherwise", async () => {
  const box = build(`
    tasks.register("read", (task) => { task.inputs.files("gen/**"); task.doLast(() => {}); });
    tasks.register("write", (task) => { task.outputs.file("gen/x"); if (project.hasProperty("declared")) task.shouldRunAfter("read"); });
    tasks.register("all", (task) => task.dependsOn("read", "write"));`);
  for (const mode of ["--parallel", "--no-parallel"])
    expect(started(await box.succeeds(`all ${mode}`))).toEqual([":write", ":read", ":all"]);
  expect(started(await box.succeeds("read write"))).toEqual([":read", ":write"]);
  expect(started(await box.succeeds("all -Pdeclared"))).toEqual([":read", ":write", ":all"]);
});

test("after a failure, running tasks finish and finalizers run, and only the real failure is blamed", async () => {
  const box = build(`
    tasks.register("bad", (task) => task.finalizedBy("tidy").doLast(async () => { await meet(); throw new Error("boom"); }));
    tasks.register("slow", (task) => task.doLast(meet).doLast(busy));
    tasks.register("tidy", (task) => task.doLast(() => {}));
    tasks.register("then", (task) => task.dependsOn("slow"));
    tasks.register("all", (task) => task.dependsOn("bad", "then"));`);
  const result = await box.fails("all --max-workers 2");
  expect(outcomes(result)).toEqual({ ":bad": "FAILED", ":slow": "SUCCESS", ":tidy": "SUCCESS" });
  expect(result.stderr.match(/Error: .*/g)).toEqual(["Error: Task ':bad' failed."]);
  expect(outcomes(await box.fails("all --max-workers 2 -Porg.gradle.continue=true"))).toHaveProperty(":then");
});

test("each task's console.log and children's output stay in its own block", async () => {
  const box = build(`
    for (const name of ["a", "b"]) tasks.register(name, (task) => task.doLast(async ({ exec }) => {
      console.log(name, 1); await meet(); await exec("node", ["-p", JSON.stringify(name + " 2")]); process.stdout.write(name + " 3");
    }));`);
  const { stdout } = await box.succeeds("a b --any-order --max-workers 2");
  for (const name of ["a", "b"]) expect(stdout).toContain(`> Task :${name}\n${name} 1\n${name} 2\n${name} 3\n`);
});
