import fs from "node:fs";
import { expect, test } from "vitest";
import { buildScript, sandbox } from "../support/sandbox.js";

const exec = (body) => sandbox({ "build.ts": buildScript(`tasks.register("a", Exec, (task) => { ${body} });`) });
const action = (body) =>
  sandbox({ "build.ts": buildScript(`tasks.register("a", (task) => task.doLast(async (context) => { ${body} }));`) });
const ECHO = '"node", "-p", "JSON.stringify(process.argv.slice(1))", "--"';

test("arguments never pass through a shell, and -- arguments follow where asked for", async () => {
  const odd = ["$HOME", "a b", "; echo x", "*", "it's", ""];
  const { stdout } = await exec(`task.command(${ECHO}, ...${JSON.stringify(odd)}).forwardArgs();`).succeeds([
    "-q",
    "a",
    "--",
    "-x",
    "$y",
  ]);
  expect(JSON.parse(stdout)).toEqual([...odd, "-x", "$y"]);
  const viaShell = await exec(
    `task.shell('node -p "JSON.stringify(process.argv.slice(1))" --').forwardArgs();`,
  ).succeeds(["-q", "a", "--", ...odd]);
  expect(JSON.parse(viaShell.stdout)).toEqual(odd);
});

test("cwd, env and node_modules/.bin apply", async () => {
  const box = exec('task.command("tool").cwd("sub").env({ WHO: () => "you" });').write({
    "sub/x": "",
    "node_modules/.bin/tool": '#!/bin/sh\necho "$WHO" *',
  });
  fs.chmodSync(box.path("node_modules/.bin/tool"), 0o755);
  expect((await box.succeeds("-q a")).stdout).toBe("you x\n");
});

test.each([
  ['task.command("no-such-program");', "The program 'no-such-program' was not found."],
  ['task.command("node -v");', "use shell() for a whole line"],
  ['task.command("./build.ts");', "is not executable"],
  ['task.shell("exit 3");', "The command 'exit 3' exited with status 3."],
  ['task.shell("kill -9 $$");', "was ended by the signal SIGKILL"],
  ['task.command("node").cwd("nowhere");', "nowhere does not exist"],
  ["", "There is no command to run."],
])("%s has its own message", async (body, message) => {
  expect((await exec(body).fails("a")).stderr).toContain(message);
});

test("an action can capture output, give input, accept a status and read the arguments", async () => {
  const box = action(`
    const result = await context.exec("node", ["-e", "process.stdin.pipe(process.stdout); process.exitCode = 4"], { input: "in", capture: true, ignoreExitCode: true });
    context.logger.quiet(JSON.stringify([result, context.args, context.signal.aborted]));`);
  expect(JSON.parse((await box.succeeds("-q a -- x")).stdout)).toEqual([
    { exitCode: 4, stdout: "in", stderr: "" },
    ["x"],
    false,
  ]);
});

test.each([
  ["a promise that can never settle", "await new Promise(() => {});", "can never settle"],
  ["an unhandled rejection", 'Promise.reject(new Error("stray"));', "stray"],
  ["an exception in a timer", 'await new Promise(() => setTimeout(() => { throw new Error("stray"); }));', "stray"],
  ["a failing command that it did not await", 'context.shell("exit 5");', "status 5"],
])("%s fails its task by name", async (_, body, message) => {
  const result = await action(body).fails("a");
  expect(result.stderr).toContain("Task ':a' failed.");
  expect(result.stderr).toContain(message);
  expect(result.task(":a").outcome).toBe("FAILED");
});

test("a command that leaves a background process does not hang the build", async () => {
  const box = exec('task.shell("sleep 100 & echo $!");');
  const pid = Number((await box.succeeds("-q a")).stdout);
  expect(process.kill(pid)).toBe(true);
});

test.runIf(process.platform === "linux")("a command that cannot open /dev/stderr is told what to do", async () => {
  const { stderr } = await exec('task.shell("echo a > /dev/stderr");').fails("a");
  expect(stderr).toContain("Redirect with >&1 or >&2 instead.");
});
