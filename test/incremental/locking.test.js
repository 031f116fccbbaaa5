import { expect, test } from "vitest";
import { buildScript, COMMAND, sandbox } from "../support/sandbox.js";

const gated = () =>
  sandbox({
    "build.ts": buildScript(`
      tasks.register("gen", Exec, (task) => task.shell("echo working; until [ -e go ]; do sleep 0.02; done; echo x >> out/runs").outputs.dir("out"));
      tasks.register("nested", Exec, (task) => task.command("node", ${JSON.stringify(COMMAND)}, "gen"));
      tasks.register("serve", Service, (task) => task.shell("sleep 1000"));`),
  });

test("a second build says that it waits, then finds the work done; reports do not wait", async () => {
  const box = gated();
  const first = box.start("gen");
  await first.waitFor("working");
  const second = box.start("gen");
  await second.waitFor(`Waiting for another build in this folder to finish (process ${first.child.pid})`);
  await box.succeeds("tasks");
  box.write({ go: "" });
  expect([await first.exit, await second.exit]).toEqual([0, 0]);
  expect(second.output).toContain(":gen UP-TO-DATE");
});

test("builds that start together do the work once", async () => {
  const box = gated().write({ go: "" });
  const results = await Promise.all([1, 2, 3, 4].map(() => box.outcome("gen")));
  expect(results.sort()).toEqual(["SUCCESS", "UP_TO_DATE", "UP_TO_DATE", "UP_TO_DATE"]);
});

test("a dead holder's lock is recovered without waiting", async () => {
  const box = gated();
  const first = box.start("gen");
  await first.waitFor("working");
  first.child.kill("SIGKILL");
  await first.exit;
  expect((await box.write({ go: "" }).succeeds("gen")).output).not.toContain("Waiting");
});

test("a task can call tsbuild", async () => {
  expect((await gated().write({ go: "" }).succeeds("nested")).stdout).toContain("> Task :gen\nworking");
});

test("no lock is held while only a service or a watcher remains", async () => {
  const box = gated().write({ go: "" });
  const resident = [box.start("serve"), box.start("-t gen")];
  await resident[0].waitFor("Services are running");
  await resident[1].waitFor("Waiting for changes");
  expect((await box.succeeds("gen")).output).not.toContain("Waiting");
  for (const { child } of resident) child.kill("SIGINT");
  expect(await Promise.all(resident.map(({ exit }) => exit))).toEqual([130, 130]);
});
