// What the loader knows of everything that configuration depended on.
import { afterAll, expect, test } from "vitest";
import { buildScript, sandbox, settingsScript } from "../support/sandbox.js";
import { Probe } from "./probe.js";

const probe = new Probe();
afterAll(() => probe.dispose());

const PACKAGE = { "node_modules/@some/tool/index.js": "module.exports = 1;" };
const probed = (body, imports, files) =>
  probe.run(
    sandbox({
      ...PACKAGE,
      ...files,
      "build.ts": buildScript(`${body}; if (!tasks.has("a")) tasks.register("a");`, imports),
    }),
    "a",
  );

test.each([
  ['fs.existsSync("x")', "called fs.existsSync()"],
  ['await fs.promises.readdir(".")', "called fs.promises.readdir()"],
  ['(await import("fs/promises")).readdir.call(null, ".")', "called fs/promises.readdir()"],
  ['fs.realpathSync.native(".")', "called fs.realpathSync.native()"],
  ['const { homedir } = require("os"); homedir()', "called os.homedir()"],
  ['await require("util").promisify(require("child_process").exec)("echo")', "called child_process.exec()"],
  ['new (require("net").BlockList)()', "called new net.BlockList()"],
  ['require("node:crypto").randomUUID()', "called crypto.randomUUID()"],
  ['require("module").createRequire(__filename)("fs").existsSync("x")', "called fs.existsSync()"],
  ["new Date()", "used Date"],
  ["globalThis.performance.now()", "used performance"],
  ["Math.random()", "called Math.random()"],
  ["await new Promise((resolve) => setTimeout(resolve))", "used setTimeout"],
  ['new Function("return 1")', "used Function"],
  ["process.argv", "read process.argv"],
  ['require("process").cwd()', "called process.cwd()"],
  ["({ ...process.env })", "listed process.env"],
  ['require("util").inspect(process.env)', "listed process.env"],
  ['process.env.A = "1"', "changed process.env"],
  ["delete global.process.env.A", "changed process.env"],
  ['await import("@some/tool")', "imported the installed package @some/tool"],
  ['tasks.register("a", () => { process.pid; })', "read process.pid"],
  ['tasks.register("a", (task) => task.onlyIf(() => Date.now() > 0))', "used Date"],
  ['tasks.register("a"); project.taskGraph.whenReady(() => { process.pid; })', "read process.pid"],
  [
    'tasks.register("a", (task) => { task.inputs.property("p", process.cwd); task.outputs.file("o"); task.doLast(() => {}); })',
    "called process.cwd()",
  ],
])("%s is untracked", async (body, why) => {
  expect((await probed(body)).use).toBe(`build.ts ${why}`);
});

test("the first use is the one that is named, with the file that made it", async () => {
  const files = { "lib.ts": 'import { hostname } from "node:os"; export const host = () => hostname();' };
  const { use } = await probed("host(); Date.now()", 'import { host } from "./lib.ts";', files);
  expect(use).toBe("lib.ts called os.hostname()");
});

test("a plugin of someone else's is looked into", async () => {
  const files = {
    "node_modules/plugin/package.json": '{ "peerDependencies": { "@tsbuild/runner": "*" } }',
    "node_modules/plugin/index.js": "export const pure = () => 1, impure = () => process.pid;",
  };
  const imports = 'import { pure, impure } from "plugin";';
  expect((await probed("pure()", imports, files)).use).toBeUndefined();
  expect((await probed("impure()", imports, files)).use).toBe("node_modules/plugin/index.js read process.pid");
});

test("pure code, preparing for an action, and anything in an action are not untracked", async () => {
  const imports = `import path from "node:path"; import os from "node:os"; import { createHash } from "node:crypto";
    import { promisify } from "node:util"; import { exec } from "node:child_process"; import { env } from "node:process";
    import { readFile } from "node:fs/promises"; const run = promisify(exec), { readdirSync } = fs;`;
  const body = `
    [path.join("a", "b"), os.EOL, process.platform, Math.max(1, 2), createHash("sha1").update("a").digest("hex")];
    [env.ONE, "TWO" in process.env, (({ THREE }) => THREE)(globalThis.process.env)];
    tasks.register("a", (task) => task.doLast(async () => {
      await new Promise((resolve) => setTimeout(resolve));
      [await run("echo"), readdirSync("."), await readFile(__filename), Date.now(), Math.random(), { ...env }, env.FOUR];
      await import("@some/tool");
    }))`;
  expect(await probed(body, imports)).toMatchObject({ use: undefined, variables: ["ONE", "TWO", "THREE"] });
});

test("a build with the first-party plugins is tracked", async () => {
  const box = sandbox({
    "package.json": '{ "workspaces": ["app"] }',
    "app/package.json": '{ "name": "app", "scripts": { "build": "echo" } }',
    "gradle.properties": "name=value",
    "in/a.txt": "@name@",
    "settings.ts": settingsScript("settings.apply(propertiesPlugin); settings.apply(workspacePlugin);"),
    "build.ts": buildScript(`project.apply(basePlugin);
      tasks.register("prep", Copy, (task) => task.from("in").into("out").filter(replaceTokens({ name: 1 })));`),
  });
  expect(await probe.run(box, "prep", ":app:build")).toMatchObject({
    use: undefined,
    variables: expect.arrayContaining(["npm_config_script_shell"]),
  });
});

test("everything that decided an import is watched, whether or not it exists", async () => {
  const box = sandbox({
    "settings.ts": settingsScript('settings.include("app", "gone"); settings.includeBuild("../other");'),
    "../other/settings.ts": "",
    "../other/libs/x/package.json": '{ "name": "x" }',
    "tsconfig.json": '{ "extends": "./base", "compilerOptions": { "paths": { "tool": ["./shims/tool"] } } }',
    "base.json": '{ "extends": "shared/tsconfig.json" }',
    "node_modules/shared/tsconfig.json": "{}",
    "store/tool/package.json": '{ "main": "main.js" }',
    "store/tool/main.js": "",
    "app/helper.js": "",
    "app/lib/index.js": "",
    "app/build.ts": buildScript('tasks.register("a");', 'import "./helper.js"; import "./lib"; import "tool";'),
  });
  box.link("node_modules/tool", box.path("store/tool"));
  const expected = [
    ...["tsconfig.json", "base", "base.json", "node_modules/shared/tsconfig.json", "shims/tool.ts"],
    ...["app/helper.ts", "app/helper.js", "app/lib.ts", "app/lib/package.json", "app/lib/index.ts", "app/lib/index.js"],
    ...["app/package.json", "package.json", "app/node_modules/tool", "node_modules/tool/package.json"],
    ...["store/tool/package.json", "store/tool/main.ts", "store/tool/main.js"],
    ...["../other/libs", "../other/libs/package.json", "../other/libs/x/package.json", "gone"],
  ];
  for (const run of ["cold", "warm"]) {
    const { watched } = await probe.run(box, "a", `-P${run}=true`);
    expect(
      expected.filter((file) => !watched.includes(file)),
      run,
    ).toEqual([]);
  }
});
