import { execFileSync, spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { buildScript, COMMAND, sandbox, until } from "../support/sandbox.js";

test("off a terminal, each task has one headed block, and the end has the counts", async () => {
  const box = sandbox({
    "empty/.keep": "",
    "build.ts": buildScript(`
      tasks.register("say", (task) => task.doLast(() => console.log("hello")));
      tasks.register("fresh", (task) => task.outputs.dir("out"));
      tasks.register("off", (task) => task.onlyIf(() => false));
      tasks.register("none", Copy, (task) => task.from("empty").include("*.txt").into("copy"));`),
  });
  await box.succeeds("fresh");
  expect((await box.succeeds("say fresh off none")).output.replace(/in \d+\.\ds/, "in 0.2s")).toBe(`> Task :say
hello
> Task :fresh UP-TO-DATE
> Task :off SKIPPED
> Task :none NO-SOURCE

BUILD SUCCESSFUL in 0.2s
4 tasks: 1 executed, 1 up-to-date, 1 skipped, 1 without source
`);
});

test("an up-to-date task is announced before the next task starts its work", async () => {
  const box = sandbox({
    "build.ts": buildScript(`
      tasks.register("fresh", (task) => task.outputs.dir("out"));
      tasks.register("direct", (task) => task.doLast(() => fs.writeSync(1, "past the console\\n")));`),
  });
  await box.succeeds("fresh");
  expect((await box.succeeds("fresh direct")).stdout).toMatch(/^> Task :fresh UP-TO-DATE\npast the console\n/);
});

test("the only running task's output is streamed", async () => {
  const box = sandbox({
    "build.ts": buildScript(
      `tasks.register("a", Exec, (task) => task.shell("echo early; until [ -e go ]; do sleep 0.02; done"));`,
    ),
  });
  const build = box.start("a");
  await build.waitFor("> Task :a\nearly\n");
  box.write({ go: "" });
  expect(await build.exit).toBe(0);
});

test("a reader that leaves early ends the build quietly", () => {
  const box = sandbox({ "build.ts": buildScript('for (let i = 0; i < 20000; i++) tasks.register("task" + i);') });
  const line = `set -o pipefail; "${process.execPath}" "${COMMAND}" tasks | head -1`;
  const { status, stdout, stderr } = spawnSync("bash", ["-c", line], {
    cwd: box.dir,
    env: { ...process.env, ...box.env() },
    encoding: "utf8",
  });
  expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: "> Task :tasks\n", stderr: "" });
});

const MANY = buildScript(`
  const all = tasks.register("all");
  for (let i = 100; i < 400; i++) {
    const handle = tasks.register("t" + i, (task) => task.doLast(async () => {
      console.log("working on", i, "very ".repeat(i === 100 ? 50 : 0));
      while (!fs.existsSync("go")) await new Promise((resolve) => setTimeout(resolve, 100));
    }));
    all.configure((task) => task.dependsOn(handle));
  }`);

test("the rich console has colour, unless NO_COLOR is set", async () => {
  const box = sandbox({ "build.ts": MANY });
  const build = box.start("all --console=rich --max-workers 2", { env: { NO_COLOR: "1" } });
  await build.waitFor("0/301 tasks");
  box.write({ go: "" });
  await build.exit;
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the colour codes
  expect(build.output).not.toMatch(/\x1B\[[\d;]*m/);
  expect((await box.succeeds("t100 --console=rich", { env: { NO_COLOR: undefined } })).stdout).toContain(
    "\x1B[32mBUILD SUCCESSFUL",
  );
});

test.skipIf(spawnSync("tmux", ["-V"]).error)(
  "in a real terminal, 300 running tasks fit the window, and the view leaves no trace",
  async () => {
    const box = sandbox({ "build.ts": MANY });
    const tmux = (...args) =>
      execFileSync("tmux", ["-u", "-S", box.path("../tmux"), "-f", "/dev/null", ...args], {
        cwd: box.dir,
        env: { ...process.env, ...box.env() },
        encoding: "utf8",
      });
    const screen = () => tmux("capture-pane", "-p", "-S", "-");
    tmux(
      "new-session",
      "-d",
      "-x",
      "60",
      "-y",
      "20",
      `"${process.execPath}" "${COMMAND}" all --max-workers 300; sleep 100`,
    );
    try {
      let frame;
      await until(() => {
        frame = screen();
        return frame.includes("0/301 tasks");
      }, screen);
      expect(frame).toMatch(/:t101\n.*working on 101\n/);
      expect(frame).toContain("and 293 more");
      expect(frame.split("\n").length).toBeLessThanOrEqual(21);
      box.write({ go: "" });
      await until(() => screen().includes("BUILD SUCCESSFUL"), screen);
      expect(screen()).toContain("> Task :t399\nworking on 399");
      expect(screen()).not.toMatch(/\/301 tasks|and \d+ more/);
    } finally {
      tmux("kill-server");
    }
  },
);

test("the rich console ends a line that a finished task left open, so that the live view can go on", async () => {
  const box = sandbox({
    "build.ts": buildScript(`
      tasks.register("a", (task) => task.doLast(() => process.stdout.write("open")));
      tasks.register("b", (task) => task.doLast(() => new Promise((resolve) => setTimeout(resolve, 60_000))));`),
  });
  const running = box.start("a b --console=rich");
  await running.waitFor("1/2 tasks");
  running.child.kill("SIGINT");
  expect(await running.exit).toBe(130);
  expect(running.output).toContain("1 executed, 1 interrupted");
});
