import { expect, test } from "vitest";
import { buildScript, sandbox, settingsScript } from "../support/sandbox.js";

const say = (expression, imports) =>
  buildScript(`tasks.register("say", (task) => task.doLast(async () => console.log(${expression})));`, imports);
const said = async (box, options) => (await box.succeeds("-q say", options)).output.trim();

test.each([
  ["no package.json", {}],
  ["a CommonJS package", { "package.json": '{ "type": "commonjs" }' }],
  ["an ES module package", { "package.json": '{ "type": "module" }' }],
])("imports and top-level await work in %s", async (_, files) => {
  const box = sandbox({
    ...files,
    "lib/plain.ts": "export enum Colour { Red = 'red' }; export default 'default';",
    "lib/slow.ts": `import fs, { existsSync as exists } from "node:fs"; import * as plain from "./plain.js"; export * from "./plain";
      export const slow: string = await Promise.resolve(plain.default + exists(import.meta.filename) + typeof fs.readFileSync); export default 7;`,
    "lib/late.mts": "export default 'late';",
    "data.json": '{ "n": 1 }',
    "build.ts": say(
      `Colour.Red, slow, seven, data.n, own, (await import("./lib/late.mts")).default`,
      `import seven, { slow, Colour } from "./lib/slow.ts"; import data from "./data.json"; const own = await Promise.resolve("own");`,
    ),
  });
  const expected = "red defaulttruefunction 7 1 own late";
  expect(await said(box)).toBe(expected);
  expect(await said(box)).toBe(expected);
});

test("installed packages load, whether ES modules or CommonJS", async () => {
  const box = sandbox({
    "node_modules/modern/package.json": '{ "type": "module", "exports": { "import": "./index.js" } }',
    "node_modules/modern/index.js": "export default await Promise.resolve('modern');",
    "node_modules/classic/package.json": '{ "main": "lib.js" }',
    "node_modules/classic/lib.js": "module.exports = () => 'classic';",
    "build.ts": say("modern, classic()", 'import modern from "modern"; import classic from "classic";'),
  });
  expect(await said(box)).toBe("modern classic");
});

test("a script gets the running runner, not an installed one", async () => {
  const box = sandbox({
    "node_modules/@tsbuild/runner/index.js": "throw new Error('wrong copy');",
    "build.ts": say("typeof Copy"),
  });
  expect(await said(box)).toBe("function");
});

test("an edited helper, tsconfig or package is seen at once", async () => {
  const tsconfig = (target) => JSON.stringify({ compilerOptions: { paths: { "@lib": [target] } } });
  const box = sandbox({
    "tsconfig.json": '{ "extends": "./base.json" }',
    "base.json": tsconfig("./a.ts"),
    "a.ts": "export default 'a';",
    "b.ts": "export default 'b';",
    "node_modules/pkg/index.js": "module.exports = 1;",
    "sub/tsconfig.json": "not even JSON",
    "build.ts": say("lib, pkg", 'import lib from "@lib"; import pkg from "pkg";'),
  });
  expect(await said(box, { cwd: "sub" })).toBe("a 1");
  expect(await said(box.write({ "a.ts": "export default 'A';" }))).toBe("A 1");
  expect(await said(box.write({ "base.json": tsconfig("./b.ts") }))).toBe("b 1");
  expect(await said(box.write({ "node_modules/pkg/index.js": "module.exports = 2;" }))).toBe("b 2");
});

test("an application's own settings.ts and build.ts are never run, and are mentioned when a task is not found", async () => {
  const own =
    'import fs from "node:fs"; fs.writeFileSync("ran", ""); export const redefineBuild = 1, defineSettingsPage = 2;';
  const box = sandbox({
    "settings.ts": settingsScript('settings.include("app");'),
    "app/settings.ts": own,
    "app/build.ts": own,
  });
  const { stderr } = await box.fails("compile", { cwd: "app" });
  expect(stderr).toContain("app/build.ts was not run, because it does not mention defineBuild");
  expect(stderr).toContain("app/settings.ts was not run");
  expect(box.exists("app/ran")).toBe(false);
});

test("an empty settings.ts marks the root, and a project can have another folder and buildFile", async () => {
  const box = sandbox({ "settings.ts": "", "build.ts": say("project.path"), "deep/down/x": "" });
  expect(await said(box, { cwd: "deep/down" })).toBe(":");
  box.write({
    "settings.ts": settingsScript(
      'settings.include("app"); Object.assign(settings.project(":app"), { dir: "deep", buildFile: "tasks.ts" });',
    ),
    "deep/tasks.ts": say("project.path"),
  });
  expect(await said(box, { cwd: "deep/down" })).toBe(":app");
});

test("a task is configured only if it is needed, by its callbacks in the order given", async () => {
  const box = sandbox({
    "build.ts": buildScript(`
      tasks.configureEach((task) => console.log("each", task.name));
      tasks.register("unused", () => { throw new Error("configured"); });
      tasks.register("a", (task) => {
        console.log("register");
        task.doLast(() => console.log("last")).doFirst(() => console.log("first")).doFirst(async () => console.log("very first"));
      });
      tasks.withType(Copy, () => console.log("copy"));
      tasks.named("a", () => console.log("named"));`),
  });
  expect((await box.succeeds("-q a")).output).toBe("each a\nregister\nnamed\nvery first\nfirst\nlast\n");
});

test("a helper may start with #!, and its errors keep their line on a warm run", async () => {
  const box = sandbox({
    "helper.cjs": '#!/usr/bin/env node\nexports.fail = () => {\n  throw new Error("no");\n};\n',
    "build.ts": buildScript(
      'tasks.register("a", (task) => task.doLast(fail));',
      'import { fail } from "./helper.cjs";',
    ),
  });
  for (const run of ["cold", "warm"]) expect((await box.fails("a")).output, run).toContain("helper.cjs:3:9");
});
