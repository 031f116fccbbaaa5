import fs from "node:fs";
import { expect, test } from "vitest";
import { identityOf } from "../../packages/runner/src/system/processes/process-table.ts";
import { buildScript, sandbox, until } from "../support/sandbox.js";

// Logs each signal. The stubborn grandchild leaves the process group and ignores them; the child exits with 0.
const TREE = `
  const fs = require("fs"), role = process.argv[2];
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => { fs.appendFileSync("signals", role + " " + signal + "\\n"); if (role === "child") process.exit(0); });
  if (role === "child") require("child_process").spawn(process.execPath, [__filename, "stubborn"], { detached: !process.env.SAME_GROUP, stdio: "inherit" });
  fs.writeFileSync(role + ".pid", String(process.pid));
  console.log(role, "up");
  setInterval(() => {}, 1000);`;

const tree = (more = "") =>
  sandbox({
    "tree.cjs": TREE,
    "build.ts": buildScript(`
      tasks.register("tidy", (task) => task.doLast(() => console.log("tidied")));
      tasks.register("a", Exec, (task) => {
        task.command("node", () => (fs.existsSync("quick") ? "--version" : "tree.cjs"), "child").finalizedBy("tidy").outputs.dir("out");
        ${more}
      });`),
  });
const survivors = (box) =>
  ["child", "stubborn"].filter((role) => identityOf(Number(box.read(`${role}.pid`))) !== undefined);

test.each(["SIGINT", "SIGTERM"])("%s reaches each process once, and none survives", async (signal) => {
  const box = tree();
  const build = box.start("a");
  await build.waitFor(" up", 2);
  build.child.kill(signal);
  expect(await build.exit).toBe(130);
  expect(box.read("signals").trim().split("\n").sort()).toEqual([`child ${signal}`, `stubborn ${signal}`]);
  expect(survivors(box)).toEqual([]);
  expect(build.output).not.toMatch(/tidied|Error:/);
  expect((await box.write({ quick: "" }).succeeds("a -i")).output).toContain("its last run did not succeed");
});

test("a killed build takes its commands with it", async () => {
  const box = tree();
  const build = box.start("a", { env: { SAME_GROUP: "1" } });
  await build.waitFor(" up", 2);
  expect(survivors(box)).toHaveLength(2);
  build.child.kill("SIGKILL");
  await until(() => survivors(box).length === 0);
});

test("a timeout stops the task's commands, aborts its signal, and lets finalizers run", async () => {
  const box = sandbox({
    "build.ts": buildScript(`
      tasks.register("tidy", (task) => task.doLast(() => console.log("tidied")));
      tasks.register("a", (task) => {
        task.timeout = 200;
        task.finalizedBy("tidy").doLast(({ signal, shell }) => { signal.addEventListener("abort", () => console.log("aborted")); return shell("sleep 1000"); });
      });`),
  });
  const { stdout, stderr } = await box.fails("a");
  expect(stderr).toContain("timed out after 200 ms");
  expect(stdout).toMatch(/aborted[\s\S]*tidied/);
});

test("an interrupt during configuration ends the build", async () => {
  const build = sandbox({
    "build.ts": buildScript('console.log("configuring"); await new Promise(() => setInterval(() => {}, 100));'),
  }).start("a");
  await build.waitFor("configuring");
  build.child.kill("SIGINT");
  expect(await build.exit).toBe(130);
});

const waiting = (line) =>
  sandbox({ "build.ts": buildScript(`tasks.register("a", Exec, (task) => task.shell(${JSON.stringify(line)}));`) });

test.runIf(process.platform === "linux").each(["a", "a -t"])(
  "SIGTSTP pauses the commands until SIGCONT: %s",
  async (words) => {
    const box = waiting("setsid sh -c 'echo $$ > pid; echo up; until [ -e go ]; do sleep 0.02; done'; true");
    const build = box.start(words);
    await build.waitFor("up");
    const isPaused = (pid) => fs.readFileSync(`/proc/${Number(pid)}/stat`, "latin1").includes(") T ");
    build.child.kill("SIGTSTP");
    await until(() => isPaused(build.child.pid) && isPaused(box.read("pid")));
    box.write({ go: "" });
    build.child.kill("SIGCONT");
    await build.waitFor("BUILD SUCCESSFUL");
  },
);

test("a build with no terminal, as under nohup, survives SIGHUP", async () => {
  const box = waiting("echo up; until [ -e go ]; do sleep 0.02; done");
  const build = box.start("a");
  await build.waitFor("up");
  build.child.kill("SIGHUP");
  box.write({ go: "" });
  expect(await build.exit).toBe(0);
});

test("a background process that keeps printing does not hold its task", async () => {
  const { stdout } = await waiting("(while echo tick; do sleep 0.05; done) & echo last").succeeds("a");
  expect(stdout).toContain("last");
});
