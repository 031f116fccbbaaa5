import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { testWith } from "../support/programs.js";
import { buildScript, COMMAND, sandbox, settingsScript } from "../support/sandbox.js";

const shop = () =>
  sandbox({
    "settings.ts": settingsScript('settings.include("app"); settings.apply(propertiesPlugin);'),
    "build.ts": buildScript('tasks.register("hello", (task) => task.doLast(() => {}));'),
    "tsbuild-qa.properties": "HOST=qa\nNAME=root\ndbPassword=in-the-clear",
    "app/tsbuild.properties": "NAME=app",
    "app/src/.keep": "",
  });
const node = (code) => ["--", process.execPath, "-e", code];

test("exec runs a command once, here, with this project's properties, and returns its status", async () => {
  const box = shop();
  const print =
    "const e = process.env; console.log(e.HOST, e.NAME, e.dbPassword, e.OWN, process.cwd()); process.exit(7)";
  const args = ["exec", "-PenvironmentName=qa", ...node(print)];
  const { stdout } = await box.fails(args, { status: 7, cwd: "app/src", env: { OWN: "kept", HOST: "outer" } });
  expect(stdout).toBe(`qa app in-the-clear kept ${box.path("app/src")}\n`);
  expect((await box.succeeds(["exec", ...node("console.log(1)")])).stdout).toBe("1\n");
  expect((await box.succeeds(["exec", "--dry-run", ...node("console.log('ran')")])).stdout).not.toContain("ran");
});

test("exec says what is wrong with a command", async () => {
  const box = shop();
  expect((await box.fails("exec", { status: 2 })).stderr).toContain("exec needs a command");
  expect((await box.fails("exec -- no-such-program", { status: 127 })).stderr).toContain("no such program");
  await box.fails(["exec", ...node("process.kill(process.pid, 'SIGTERM')")], { status: 143 });
  await box.start("-t exec -- node -v").waitFor("not with --continuous");
});

test("the command holds no lock, and hears of signals", async () => {
  const box = shop();
  const server = "process.on('SIGTERM', () => process.exit(5)); console.log('up'); setInterval(() => {}, 1000)";
  const running = box.start(["hello", "exec", ...node(server)]);
  await running.waitFor("up\n");
  expect((await box.succeeds("hello")).output).not.toContain("Waiting");
  running.child.kill("SIGTERM");
  expect(await running.exit).toBe(5);
});

testWith("tmux")("the command has the terminal, and gets one Ctrl-C once", async () => {
  const box = shop().write({
    "child.cjs": `const fs = require("fs"); let count = 0;
      process.on("SIGINT", () => count++ || setTimeout(() => { fs.writeFileSync("count", String(count)); process.exit(3); }, 300));
      process.stdin.on("data", (text) => fs.writeFileSync("typed", [process.stdin.isTTY, process.stdout.isTTY, text].join()));
      fs.writeFileSync("up", "");`,
  });
  const tmux = (...args) =>
    execFileSync("tmux", ["-S", box.path("../tmux"), ...args], { cwd: box.dir, env: { ...process.env, ...box.env() } });
  tmux(
    "new-session",
    "-d",
    "sh",
    "-c",
    'trap : INT; "$0" "$1" exec -- "$0" child.cjs; echo $? > status',
    process.execPath,
    COMMAND,
  );
  const written = (name) => expect.poll(() => box.read(name), { timeout: 60_000 });
  await written("up").toBe("");
  tmux("send-keys", "hi", "Enter");
  await written("typed").toBe("true,true,hi\n");
  tmux("send-keys", "C-c");
  await written("status").toBe("3\n");
  expect(box.read("count")).toBe("1");
});

test("a build's own exec task takes its place", async () => {
  const box = sandbox({
    "build.ts": buildScript('tasks.register("exec", (task) => task.doLast(() => console.log("own")));'),
  });
  expect((await box.succeeds("-q exec")).stdout).toBe("own\n");
});
