import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { stopTree } from "../../packages/runner/src/system/processes/stop-tree.ts";
import { findTracer } from "../../packages/runner/src/system/tracing/tracer.ts";
import { until } from "../support/sandbox.js";
import { compiled, folder, node, start, TRACER, trace, tracerTest, tracerTestWith, underNotifier } from "./support.js";

function status(pid, field) {
  try {
    return fs.readFileSync(`/proc/${pid}/status`, "utf8").match(new RegExp(`^${field}:\\s*(\\S+)`, "m"))[1];
  } catch {
    return undefined;
  }
}

const isGone = (pid) => [undefined, "Z"].includes(status(pid, "State"));

tracerTest.each([
  ["exit 3", 3, null],
  ["exit 127", 127, null],
  ["kill -TERM $$", null, "SIGTERM"],
  ["kill -KILL $$", null, "SIGKILL"],
  ["ulimit -c 0; kill -TRAP $$", null, "SIGTRAP"],
  ["trap 'exit 7' INT; kill -INT 0", 7, null],
  ["true & wait", 0, null],
])("%s ends as it would untraced", async (line, code, signal) => {
  const result = await trace(folder(), line);
  expect(result).toMatchObject({ code, signal, whyIncomplete: [] });
  expect(result.startError).toBeUndefined();
});

tracerTest("the command has the pid, parent, variables and descriptors that it was started with", async () => {
  const descriptors = execSync("ls /proc/$$/fd; :");
  const run = start(folder(), "echo $$ $PPID $ONLY; ls /proc/$$/fd", { env: { ONLY: "this" } });
  expect((await run.done).output).toBe(`${run.pid} ${process.pid} this\n${descriptors}`);
});

tracerTest.each([
  ["no-such-program", "ENOENT"],
  ["./plain", "EACCES"],
])("%s cannot be started", async (program, startError) => {
  expect(await trace(folder({ plain: "" }), { program, args: [] })).toMatchObject({
    startError,
    output: "",
    whyIncomplete: [],
  });
});

tracerTest("a stopped command stays stopped until it is continued", async () => {
  const run = start(folder(), "echo before; kill -STOP $$; echo after");
  await until(() => run.output() && /t/i.test(status(run.pid, "State")));
  await trace(folder(), "sleep 0.1");
  expect(run.output()).toBe("before\n");
  process.kill(-run.pid, "SIGCONT");
  expect(await run.done).toMatchObject({ code: 0, output: "before\nafter\n" });
});

tracerTest("stopping the tree ends every process, and the tracer after them", async () => {
  const run = start(folder(), node(`console.log(child_process.spawn("sleep", ["60"], { detached: true }).pid)`));
  await until(run.output);
  const others = [Number(run.output()), status(run.pid, "TracerPid")];
  await stopTree(run.pid, "SIGTERM", () => false);
  expect((await run.done).signal).toBe("SIGTERM");
  await until(() => others.every(isGone));
});

tracerTest("if the tracer is killed, the command ends too, and the trace is cut off", async () => {
  const run = start(folder(), "echo started; exec sleep 60");
  await until(run.output);
  const tracer = Number(status(run.pid, "TracerPid"));
  expect(tracer).toBeGreaterThan(1);
  process.kill(tracer, "SIGKILL");
  expect(await run.done).toMatchObject({ signal: "SIGKILL", whyIncomplete: ["its trace was cut off"] });
});

tracerTest("inside another tracer, the command still runs", async () => {
  const inner = path.join(folder(), "log");
  const { output } = await trace(folder(), { program: TRACER, args: [inner, "echo", "ran"] });
  expect(output).toBe("ran\n");
  expect(fs.readFileSync(inner, "utf8")).toContain("ptrace is refused here");
});

tracerTest("a tracer that has lost its executable bit is still found, and a missing or broken one is not", () => {
  const dir = folder({ lost: fs.readFileSync(TRACER), broken: "#!/bin/sh\n" });
  expect(findTracer(path.join(dir, "lost"))).toEqual({ program: expect.any(String) });
  expect(findTracer(path.join(dir, "none")).problem).toContain("installed without a tracer");
  expect(findTracer(path.join(dir, "broken")).problem).toBe("its trace is missing");
});

tracerTestWith("cc")("a seccomp notifier is noticed, around the tracer or inside it", async () => {
  expect(findTracer((await underNotifier(TRACER)).program).problem).toContain("hides file access");
  expect((await trace(folder(), await underNotifier("/bin/true"))).whyIncomplete).toEqual([
    expect.stringContaining("hides calls"),
  ]);
});

/** Sends itself a signal every millisecond, with a handler that does not ask for calls to be restarted. */
const WITH_SIGNALS = `
  sigaction(SIGALRM, &(struct sigaction){.sa_handler = (void *)getpid}, NULL);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 1000}, {0, 1000}}, NULL);`;

tracerTestWith("cc")("a signal never makes a look at a file fail", async () => {
  const program = await compiled(`${WITH_SIGNALS}
    for (int round = 0; round < 3000; round++)
      if (access("a", R_OK) != 0 || close(open("a", O_RDONLY)) != 0) return perror("a"), 1;`);
  expect(await trace(folder({ a: "" }), program)).toMatchObject({ code: 0, output: "", uses: { a: "file content" } });
});

tracerTestWith("cc")("a signal still interrupts the wait for a named pipe", async () => {
  const program = await compiled(`mkfifo("pipe", 0600); ${WITH_SIGNALS} open("pipe", O_RDONLY); perror("pipe");`);
  expect((await trace(folder(), program)).output).toBe("pipe: Interrupted system call\n");
});

tracerTest("without its listener, the tracer sees the same", async () => {
  const line = "cat a; ls d; test -e none; readlink a; cat haste* || echo > b";
  const files = { a: "", "d/e": "", "haste-map-watchman-sockname-0": "hidden in both ways" };
  const { uses } = await trace(folder(files), line);
  expect(uses).toMatchObject({ a: "file content", d: "folder stat listed", none: "absent stat", b: "absent changed" });
  expect((await trace(folder(files), line, { mayListen: false })).uses).toEqual(uses);
});
