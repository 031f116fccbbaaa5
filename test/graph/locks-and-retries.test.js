import { expect, test } from "vitest";
import { buildScript, outcomes, sandbox, settingsScript } from "../support/sandbox.js";

/** It fails if another holds one of the folders that it is given. */
const HOLD = `const fs = require("node:fs");
  const folders = process.argv.slice(2).map((name) => __dirname + "/busy-" + name);
  for (const folder of folders) fs.mkdirSync(folder);
  setTimeout(() => {
    for (const folder of folders) fs.rmdirSync(folder);
    console.log("released");
    if (process.argv.includes("service")) setTimeout(() => {}, 120_000);
  }, 200);`;

const holding = (name, ...locks) => `tasks.register("${name}", Exec, (task) => {
  task.command("node", project.rootDir + "/hold.cjs", ...${JSON.stringify(locks)});
  for (const name of ${JSON.stringify(locks)}) task.lock(name);
});`;

test("tasks that share a lock never overlap, across projects and from a cached plan", async () => {
  const box = sandbox({
    "hold.cjs": HOLD,
    "settings.ts": settingsScript('settings.include("a", "b");'),
    "build.ts": buildScript(holding("e2e", "queue")),
    "a/build.ts": buildScript(holding("e2e", "db", "queue")),
    "b/build.ts": buildScript(holding("e2e", "queue", "db")),
  });
  await box.succeeds("e2e --max-workers=3 -i");
  expect((await box.succeeds("e2e --max-workers=3 -i")).output).toContain("Reusing the cached configuration");
});

test("a service waits for its lock and frees it when ready, and Ctrl-C on services alone is no failure", async () => {
  const box = sandbox({
    "hold.cjs": HOLD,
    "build.ts": buildScript(`${holding("seed", "db")} ${holding("e2e", "db")}
      tasks.named("e2e", (task) => task.dependsOn("api"));
      tasks.register("api", Service, (task) =>
        task.command("node", "hold.cjs", "db", "service").readyWhen({ output: /released/ }).lock("db"));`),
  });
  const running = box.start("seed api e2e --any-order --max-workers=2");
  await running.waitFor("Services are running");
  running.child.kill("SIGINT");
  expect(await running.exit).toBe(130);
  expect(running.output).toContain("BUILD SUCCESSFUL");
});

test("a task that fails or times out is retried, and is flaky if it then passes", async () => {
  const box = sandbox({
    "build.ts": buildScript(`
      const register = (name, attempt, configure = () => {}) => tasks.register(name, (task) => {
        let count = 0;
        task.retries = 2;
        task.doLast((context) => attempt(++count, context));
        configure(task, () => count);
      });
      const fail = (count) => { throw new Error("failure " + count); };
      register("steady", () => {});
      register("flaky", (count) => count === 3 || fail(count));
      register("hopeless", fail);
      register("withdrawn", fail, (task, count) => task.onlyIf(() => count() === 0));
      register(
        "slow",
        (count, { signal }) => count > 1 || new Promise((resolve) => signal.addEventListener("abort", resolve)),
        (task) => { task.timeout = 500; },
      );`),
  });
  const result = await box.fails("steady flaky hopeless withdrawn slow --continue --summary=run.json");
  expect(outcomes(result)).toMatchObject({ ":flaky": "SUCCESS", ":hopeless": "FAILED", ":withdrawn": "FAILED" });
  expect(result.stdout).toContain("Attempt 1 of 3 failed, so it runs again: The task timed out");
  expect(result.stderr).toMatch(/':hopeless' failed.\s+failure 3.*Flaky: :flaky passed on attempt 3/s);
  const { tasks } = JSON.parse(box.read("run.json"));
  expect(tasks.filter(({ flaky }) => flaky).map(({ path }) => path)).toEqual([":flaky", ":slow"]);
});

test("the notice of a retry gives the reason why a workspace's script failed", async () => {
  const box = sandbox({
    "settings.ts": settingsScript(
      'settings.apply(workspacePlugin); settings.configureTasks("e2e", (task) => { task.retries = 1; });',
    ),
    "package.json": JSON.stringify({ scripts: { e2e: "exit 3" } }),
  });
  expect((await box.fails("e2e")).stdout).toMatch(/so it runs again: .* exited with status 3/);
});

test("a command is retried from a cached plan, but never after an interrupt", async () => {
  const box = sandbox({
    "try.cjs": `const fs = require("node:fs");
      console.log("trying");
      if (fs.existsSync("hang")) setTimeout(() => {}, 120_000);
      else if (!fs.existsSync("seen")) { fs.writeFileSync("seen", ""); process.exit(1); }`,
    "build.ts": buildScript('tasks.register("t", Exec, (task) => { task.command("node", "try.cjs").retries = 1; });'),
  });
  await box.succeeds("t -i");
  expect((await box.remove("seen").succeeds("t -i")).output).toMatch(/Reusing the cached.*Flaky: :t/s);

  const running = box.write({ hang: "" }).start("t --summary=run.json");
  await running.waitFor("trying");
  running.child.kill("SIGINT");
  expect(await running.exit).toBe(130);
  expect(JSON.parse(box.read("run.json"))).toMatchObject({ outcome: "INTERRUPTED", tasks: [{ attempts: 1 }] });
});
