// What scripts use while they configure: whether the configuration can be cached, and what counts for their actions.
import { expect, test } from "vitest";
import { testWith } from "../support/programs.js";
import { buildScript, sandbox, settingsScript } from "../support/sandbox.js";

const PACKAGE = {
  "node_modules/@some/tool/index.js":
    "module.exports = { time: Date.now(), read: (file) => require('fs').readFileSync(file, 'utf8') };",
};

async function obstacleOf(body, imports, files) {
  const script = buildScript(`${body}; if (!tasks.has("a")) tasks.register("a");`, imports);
  const { stdout } = await sandbox({ ...PACKAGE, ...files, "build.ts": script }).succeeds("a -i");
  return /The configuration is not cached, because (.*)\.$/m.exec(stdout)?.[1];
}

test.each([
  ['await fs.promises.readdir(".")', "called fs.promises.readdir()"],
  ['fs.realpathSync.native(".")', "called fs.realpathSync.native()"],
  ['const { homedir } = require("os"); homedir()', "called os.homedir()"],
  ['await require("util").promisify(require("child_process").exec)("echo")', "called child_process.exec()"],
  ['require("node:crypto").randomUUID()', "called crypto.randomUUID()"],
  ['require("module").createRequire(__filename)("fs").existsSync("x")', "called fs.existsSync()"],
  ["new Date()", "called new Date()"],
  ["globalThis.performance.now()", "called performance.now()"],
  ["Math.random()", "called Math.random()"],
  ["process.argv", "read process.argv"],
  ["({ ...process.env })", "listed process.env"],
  ["delete global.process.env.A", "changed process.env"],
  ['await import("@some/tool")', "imported the installed package @some/tool"],
  ['tasks.register("a", (task) => task.onlyIf(() => Date.now() > 0))', "called Date.now()"],
  ['tasks.register("a"); project.taskGraph.whenReady(() => { process.pid; })', "read process.pid"],
])("%s keeps the configuration from being cached", async (body, why) => {
  expect(await obstacleOf(body)).toBe(`build.ts ${why}`);
});

test("so does one of Node's functions as a lazy value", async () => {
  const body = 'tasks.register("a", (task) => task.inputs.property("p", Date.now))';
  expect(await obstacleOf(body)).toContain("passed now as a lazy value");
});

test("the first use is named, with the file that made it, also in someone else's plugin", async () => {
  const files = {
    "node_modules/plugin/package.json": '{ "peerDependencies": { "@tsbuild/runner": "*" } }',
    "node_modules/plugin/index.js": "export const pure = () => 1, impure = () => process.pid;",
  };
  const imports = 'import { pure, impure } from "plugin";';
  expect(await obstacleOf("pure()", imports, files)).toBeUndefined();
  expect(await obstacleOf("impure(); Date.now()", imports, files)).toBe(
    "node_modules/plugin/index.js read process.pid",
  );
});

test("pure code, preparing for an action, and anything in an action do not", async () => {
  const imports = `import path from "node:path"; import os from "node:os"; import { createHash } from "node:crypto";
    import { promisify } from "node:util"; import { exec } from "node:child_process"; import { env } from "node:process";
    import { readFile } from "node:fs/promises"; const run = promisify(exec), { readdirSync } = fs;`;
  const body = `
    [path.join("a", "b"), os.EOL, process.platform, Math.max(1, 2), createHash("sha1").update("a").digest("hex")];
    [env.ONE, "TWO" in process.env];
    tasks.register("a", (task) => task.doLast(async () => {
      [await run("echo"), readdirSync("."), await readFile(__filename), Date.now(), Math.random(), { ...env }];
      await import("@some/tool");
    }))`;
  expect(await obstacleOf(body, imports)).toBeUndefined();
});

test.each([
  ["app/helper.ts", 'import { v } from "./helper.js";', { "app/helper.js": "export const v = 1;" }],
  ["app/lib.ts", 'import { v } from "./lib";', { "app/lib/index.ts": "export const v = 1;" }],
  ["shims/tool.ts", 'import { v } from "tool";', { "shims/old/tool.ts": "export const v = 1;" }],
])("a new %s takes over an import, although the configuration was cached", async (file, imports, files) => {
  const box = sandbox({
    ...files,
    "settings.ts": settingsScript('settings.include("app");'),
    "tsconfig.json": '{ "extends": "./base" }',
    "base.json": '{ "compilerOptions": { "paths": { "tool": ["./shims/tool", "./shims/old/tool"] } } }',
    "app/build.ts": buildScript('tasks.register("a", Exec, (task) => task.shell("echo " + v));', imports),
  });
  await box.succeeds("a");
  expect((await box.succeeds("a -i")).stdout).toContain("Reusing the cached configuration.");
  expect((await box.write({ [file]: "export const v = 2;" }).succeeds("-q a")).stdout).toBe("2\n");
});

const writing = (value, imports = "") =>
  buildScript(
    `tasks.register("a", (task) => {
      task.cacheable = true;
      task.outputs.file("out");
      task.doLast(() => fs.writeFileSync(project.file("out"), String(value)));
    });`,
    `${imports} const value = ${value};`,
  );

testWith("cat").each([
  ["a file", 'fs.readFileSync("VERSION", "utf8")'],
  ["a file, asynchronously", 'await fs.promises.readFile("VERSION", "utf8")'],
  ["a file, through a package", 'require("@some/tool").read("VERSION")'],
  ["a command's output", 'require("node:child_process").execSync("cat VERSION")'],
  ["a variable", "process.env.VERSION"],
  ["a variable, from a clone", "structuredClone(process.env).VERSION"],
])("%s that was read while configuring is an input of the script's actions", async (_, value) => {
  const box = sandbox({ ...PACKAGE, "build.ts": writing(value) });
  const build = async (VERSION) => [await box.write({ VERSION }).outcome("a", { env: { VERSION } }), box.read("out")];
  expect(await build("1")).toEqual(["SUCCESS", "1"]);
  if (!value.includes("Clone")) expect(await build("1")).toEqual(["UP_TO_DATE", "1"]);
  expect(await build("2")).toEqual(["SUCCESS", "2"]);
});

test("after the clock was read, the script's actions always run, but its plain tasks do not", async () => {
  const box = sandbox({
    in: "",
    "build.ts": writing("Date.now()").replace(
      'tasks.register("a"',
      'tasks.register("b", Copy, (task) => task.from("in").into("copy")); $&',
    ),
  });
  await box.succeeds("a b");
  const { stdout, tasks } = await box.remove("out").succeeds("a b -i");
  expect(tasks.map(({ outcome }) => outcome)).toEqual(["SUCCESS", "UP_TO_DATE"]);
  expect(stdout).toMatch(/build\.ts called Date\.now\(\) while configuring.*move that into an action/);
});

test("a module that an action imports is an input of that task", async () => {
  const box = sandbox({
    "late.ts": "export default 1;",
    "build.ts": writing("0").replace(
      '() => fs.writeFileSync(project.file("out"), String(value))',
      'async () => fs.writeFileSync(project.file("out"), String((await import("./late.ts")).default))',
    ),
  });
  expect([await box.outcome("a"), await box.outcome("a")]).toEqual(["SUCCESS", "UP_TO_DATE"]);
  await box.write({ "late.ts": "export default 2;" }).succeeds("a");
  expect(box.read("out")).toBe("2");
});
