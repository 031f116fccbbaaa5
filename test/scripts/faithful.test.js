import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { buildScript, Sandbox, sandbox, settingsScript } from "../support/sandbox.js";
import { CORPUS } from "./corpus.js";

describe("as under tsx", () => {
  const box = new Sandbox();
  const printed = {};
  afterAll(() => box.dispose());
  beforeAll(async () => {
    const programs = Object.values(CORPUS);
    for (const [index, files] of programs.entries())
      box.write(Object.fromEntries(Object.entries(files).map(([name, text]) => [`c${index}/${name}`, text])));
    const runs = programs.map((_, index) => `console.log("====="); await import("./c${index}/main.ts");`);
    box.write({
      "package.json": '{ "type": "module" }',
      "all.ts": `${runs.join("\n")} export {};`,
      "build.ts": buildScript('tasks.register("none");', 'import "./all.ts";'),
    });
    const sections = (output) => output.split("=====\n").slice(1);
    const tsx = createRequire(import.meta.url).resolve("tsx/cli");
    const env = { ...process.env, ...box.env({ TSX_DISABLE_CACHE: "1" }) };
    printed.tsx = sections(execFileSync(process.execPath, [tsx, "all.ts"], { cwd: box.dir, env, encoding: "utf8" }));
    for (const run of ["cold", "warm"]) printed[run] = sections((await box.succeeds("-q none")).stdout);
  });

  test.each(Object.keys(CORPUS).map((name, index) => [name, index]))("%s", (_, index) => {
    expect(printed.tsx[index]).toMatch(/\S/);
    expect(printed.cold[index]).toBe(printed.tsx[index]);
    expect(printed.warm[index]).toBe(printed.tsx[index]);
  });
});

const printedBy = async (body, imports, files) =>
  (await sandbox({ ...files, "build.ts": buildScript(body, imports) }).succeeds("-q help")).stdout.split("\n")[0];

test("beyond Node, a script has require and __dirname, and the default of a compiled ES module", async () => {
  const files = { "node_modules/old/index.js": "exports.__esModule = true; exports.default = 'default';" };
  const body = 'console.log(old, require("old").default, __dirname === project.dir);';
  expect(await printedBy(body, 'import old from "old";', files)).toBe("default default true");
});

test("beyond Node, the methods of an exported instance can be imported", async () => {
  const files = { "a.cjs": "module.exports = new (class { n = 1; get() { return this.n; } })();" };
  expect(await printedBy("console.log(a.n, all.get());", 'import a, * as all from "./a.cjs";', files)).toBe("1 1");
});

test("a function's text can run elsewhere", async () => {
  const body = `const outer = () => { const inner = () => Math.max(process.pid, 0) > 0; return inner(); };
    console.log(new Function("return (" + outer + ")()")());`;
  expect(await printedBy(body)).toBe("true");
});

test("tsconfig.json applies whatever its include says", async () => {
  const files = { "tsconfig.json": '{ "compilerOptions": { "experimentalDecorators": true }, "include": ["src"] }' };
  const body = "const show = (_: unknown, key: unknown) => console.log(key); class A { @show method() {} }";
  expect(await printedBy(body, "", files)).toBe("method");
});

test("require() of a module with top-level await is refused", async () => {
  const box = sandbox({ "a.ts": "await 0; export {};", "build.ts": buildScript('require("./a.ts");') });
  expect((await box.fails("help")).stderr).toMatch(/a\.ts has top-level await.*at build\.ts:2/s);
});

test("what a shared helper loads through createRequire is an input of every project that imports it", async () => {
  const script = buildScript(
    'tasks.register("a", (task) => { task.outputs.file("out"); task.doLast(() => fs.writeFileSync(project.file("out"), value)); });',
    'import { value } from "../shared.ts";',
  );
  const box = sandbox({
    "settings.ts": settingsScript('settings.include("one", "two");'),
    "shared.ts": 'export { value } from "./loads.ts";',
    "loads.ts": `import Module from "node:module"; export const value = Module.createRequire(import.meta.url)("./value.cjs");`,
    "value.cjs": 'module.exports = require("./value.json");',
    "value.json": '"old"',
    "one/build.ts": script,
    "two/build.ts": script,
  });
  await box.succeeds("a");
  expect(await box.outcome(":two:a")).toBe("UP_TO_DATE");
  await box.write({ "value.json": '"new"' }).succeeds("a");
  expect([box.read("one/out"), box.read("two/out")]).toEqual(["new", "new"]);
});

test("an action imports a module as an earlier task has just written it", async () => {
  const box = sandbox({
    "made.ts": 'export default "old";',
    "build.ts": buildScript(`
      tasks.register("make", (task) => {
        task.outputs.file("stamp");
        task.doLast(() => fs.writeFileSync(project.file("made.ts"), 'export default "new";'));
      });
      tasks.register("use", (task) => task.doLast(async () => console.log((await import("./made.ts")).default)));`),
  });
  expect((await box.succeeds("-q --no-parallel make use")).stdout).toBe("new\n");
});
