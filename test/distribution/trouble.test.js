import fs from "node:fs";
import { expect, test } from "vitest";
import { freePort, startMemoryCache } from "../support/cache-servers.js";
import { buildScript, outcomes, sandbox, until } from "../support/sandbox.js";
import { SETTINGS, startAgent, testWithTemporal, useCluster } from "./cluster.js";

const cluster = useCluster();

/** Each writes its process id to `$MEET/<name>`, and goes on once there is a `$MEET/<name>-go`. */
const waiting = (...names) => `for (const name of ${JSON.stringify(names)})
  add(name, "echo $$ > $MEET/$NAME.new; mv $MEET/$NAME.new $MEET/$NAME; until [ -e $MEET/$NAME-go ]; do sleep 0.05; done; touch out/$NAME",
    (task) => task.env({ NAME: name }));`;

async function processOf(name) {
  await until(() => fs.existsSync(cluster.meeting(name)));
  return Number(fs.readFileSync(cluster.meeting(name), "utf8"));
}

function isAlive(pid) {
  try {
    return process.kill(pid, 0) && !/^\d+ \(.*\) Z/.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

// These mostly wait for Temporal's time-outs, so they do that together.
testWithTemporal.concurrent("a killed agent's commands end, and its task goes to another", async () => {
  const [box, first, second] = [1, 2, 3].map(() => cluster.machine("killed", waiting("moved")));
  const doomed = await startAgent(first, "first", "");
  const build = box.start("moved --distribute");
  const pid = await processOf("moved");
  doomed.child.kill("SIGKILL");
  await startAgent(second, "second", "");
  await until(() => !isAlive(pid));
  fs.writeFileSync(cluster.meeting("moved-go"), "");
  expect(await build.exit, build.output).toBe(0);
  expect([box.ran(), first.ran(), second.ran(), box.exists("out/moved")]).toEqual([[], ["moved"], ["moved"], true]);
});

testWithTemporal.concurrent("Ctrl-C stops the remote commands, and so does the death of the build", async () => {
  const [box, helper] = [1, 2].map(() => cluster.machine("stopped", waiting("interrupted", "orphaned", "queued")));
  const agent = await startAgent(helper, "helper", "--max-workers=1");
  for (const [name, signal, status] of [
    ["interrupted", "SIGINT", 130],
    ["orphaned", "SIGKILL", "SIGKILL"],
  ]) {
    const build = box.start(`${name} --distribute --console=rich`);
    const pid = await processOf(name);
    await build.waitFor(`:${name} on helper`);
    build.child.kill(signal);
    expect(await build.exit).toBe(status);
    await until(() => !isAlive(pid));
  }
  expect([box.ran(), helper.ran()]).toEqual([[], ["interrupted", "orphaned"]]);
  agent.child.kill("SIGINT");
  expect(await agent.exit).toBe(130);
});

testWithTemporal.concurrent("when the last agent is lost, the build goes on here", async () => {
  const [box, helper] = [1, 2].map(() => cluster.machine("lost", waiting("left")));
  const agent = await startAgent(helper, "helper", "");
  const build = box.start("left --distribute");
  await processOf("left");
  agent.child.kill("SIGKILL");
  await build.waitFor("No agent answers");
  fs.writeFileSync(cluster.meeting("left-go"), "");
  expect([await build.exit, box.ran()]).toEqual([0, ["left"]]);
});

testWithTemporal("an idle agent ends, and can start again", async () => {
  const [box, helper] = [1, 2].map(() => cluster.machine("idle", 'add("a", "touch out/a");'));
  const build = box.start("a --distribute");
  const agent = await startAgent(helper, "helper", "--max-workers=1 --idle-timeout=6s");
  expect([await build.exit, await agent.exit, helper.ran()], agent.output).toEqual([0, 0, ["a"]]);

  const again = await startAgent(helper, "helper", "--max-workers=1 --idle-timeout=6s");
  again.child.kill("SIGINT");
  expect(await again.exit).toBe(130);
});

testWithTemporal.each([
  ["agent", async () => [], "No agent answers on the task queue 'nobody'"],
  ["server", async () => [`-Ptsbuild.temporal.address=127.0.0.1:${await freePort()}`], "cannot be reached"],
])("with no %s, there is one warning and the build runs here", async (name, args, warning) => {
  const box = cluster.machine("nobody", `for (const each of "ab") add(each, "echo ${name} > out/" + each);`);
  const { stderr } = await box.succeeds(["a", "b", "--distribute", "-Ptsbuild.temporal.wait=1", ...(await args())]);
  expect(stderr.match(/^Warning.*/gm)).toEqual([expect.stringContaining(warning)]);
  expect(box.ran()).toEqual(["a", "b"]);
});

const CACHEABLE = buildScript(`for (const name of "abc") tasks.register(name, Exec, (task) => {
  task.shell(name === "a" ? "exit 1" : "touch " + name).outputs.file(name);
  task.cacheable = true;
});
tasks.register("all", (task) => task.dependsOn("a", "b", "c"));`);

test("what --distribute and agent lack is said", async () => {
  const box = sandbox({ "build.ts": CACHEABLE });
  expect((await box.fails("b --distribute")).stderr).toContain("settings.apply(temporalPlugin)");
  box.write({ "settings.ts": SETTINGS });
  expect((await box.succeeds("b --distribute")).stderr).toContain("needs a remote cache that it may push to");
  expect((await box.fails("agent")).stderr).toContain("tsbuild.temporal.address must be");
  expect((await box.fails("agent --idle-timeout=soon")).stderr).toContain("takes a time such as");
  expect((await box.fails("agent -Ptsbuild.temporal.address=127.0.0.1:1")).stderr).toContain("needs a remote cache");
});

test("tasks that come back take a worker, and none starts after a failure", async () => {
  const env = { TSBUILD_CACHE_REMOTE_URL: (await startMemoryCache()).url, TSBUILD_CACHE_REMOTE_PUSH: "true" };
  const box = sandbox({ "build.ts": CACHEABLE, "settings.ts": SETTINGS });
  const result = await box.fails("all --distribute --max-workers=1 --rerun-tasks", { env });
  expect(outcomes(result)).toEqual({ ":a": "FAILED", ":b": "SKIPPED", ":c": "SKIPPED" });
});
