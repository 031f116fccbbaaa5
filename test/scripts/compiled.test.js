import { expect, test } from "vitest";
import { buildScript, sandbox, settingsScript } from "../support/sandbox.js";

const SPY = `process.on("exit", () => require("fs").writeFileSync("loaded", [...Object.keys(require.cache), ...process.moduleLoadList].join("\\n")));`;
const HEAVY =
  /node_modules.(tsx|esbuild|yargs|listr2|yaml|fflate|modern-tar|get-tsconfig)[\\/]|NativeModule (https?|zlib|child_process|worker_threads)$/gm;

/** What a run printed, and the heavy modules that it loaded. */
async function spied(box, args) {
  const running = box.write({ "spy.cjs": SPY }).start(args, { nodeArgs: ["-r", "./spy.cjs"] });
  expect(await running.exit, running.output).toBe(0);
  const names = Array.from(box.read("loaded").matchAll(HEAVY), (match) => match[1] ?? match[2]);
  return { output: running.output, heavy: [...new Set(names)] };
}

test("a warm run loads none of the heavy modules", async () => {
  const box = sandbox({
    "settings.ts": settingsScript("settings.apply(propertiesPlugin);"),
    "in/a.txt": "@environmentName@",
    "build.ts": buildScript(
      `tasks.register("prep", Copy, (task) => task.from("in").into("out").filter(replaceTokens(project.filterTokens)));`,
    ),
  });
  expect((await spied(box, "prep")).heavy).toEqual(expect.arrayContaining(["child_process"]));
  expect((await spied(box, "prep")).heavy).toEqual([]);
});

test("a plain command runs again with no script loaded", async () => {
  const box = sandbox({
    "build.ts": buildScript('tasks.register("say", Exec, (task) => task.shell("echo hi").forwardArgs());'),
  });
  await box.succeeds("-q say -- there");
  expect(await spied(box, "-q say -- there")).toEqual({ output: "hi there\n", heavy: ["child_process"] });
});

test("a stack that a script prints has its own lines", async () => {
  const box = sandbox({ "build.ts": buildScript('type A = 1;\n\nconsole.log(new Error("here").stack);') });
  expect((await box.succeeds("-q help")).stdout).toMatch(/Error: here\n.*build\.ts:4:13/);
});

test("a debugger is given the script's own text and lines", async () => {
  const body = `const { Session } = require("node:inspector"), { SourceMap } = require("node:module");
    const session = new Session(), maps = new Map();
    session.connect();
    session.on("Debugger.scriptParsed", ({ params }) => maps.set(params.scriptId, params.sourceMapURL));
    session.on("Debugger.paused", ({ params: { callFrames: [{ location }] } }) => {
      const map = JSON.parse(Buffer.from(maps.get(location.scriptId).split(",")[1], "base64"));
      const entry = new SourceMap(map).findEntry(location.lineNumber, location.columnNumber);
      console.log(entry.originalSource, entry.originalLine + 1);
    });
    session.post("Debugger.enable");
    debugger;`;
  const box = sandbox({ "build.ts": buildScript(body) });
  expect((await box.succeeds("-q help")).stdout).toMatch(/^\S*build\.ts 12\n/);
});

test.each([{}, { "tsconfig.json": '{ "compilerOptions": { "strict": true, "experimentalDecorators": true } }' }])(
  "scripts that need different helpers of the compiler work, and keep their columns, with %j",
  async (files) => {
    const box = sandbox({
      ...files,
      "plain.cjs": "module.exports = () => 'default';",
      "named.ts": "export const __export = 'own'; export function fail() { throw new Error('no'); }",
      "all.ts": `export * from "./named.ts"; export { default as plain } from "./plain.cjs";
        const same = (target: any) => target;
        @same export class Shape { static sides = 4; }`,
      "build.ts": buildScript(
        `console.log(all.plain(), all.__export, all.fail.name, all.Shape.sides); all.fail();`,
        'import * as all from "./all.ts";',
      ),
    });
    for (const run of ["cold", "warm"]) {
      const { stdout, stderr } = await box.fails("-q help");
      expect(stdout, run).toBe("default own fail 4\n");
      expect(stderr, run).toContain("named.ts:1:63");
    }
  },
);

function chainOfProjects(count) {
  const names = Array.from({ length: count }, (_, index) => `p${index}`);
  const script = (index) =>
    buildScript(`console.log(project.name);
      tasks.register("a", (task) => task.dependsOn(${index > 0 ? `":p${index - 1}:a"` : ""}));`);
  return sandbox({
    "settings.ts": settingsScript(`settings.include(${JSON.stringify(names)});`),
    ...Object.fromEntries(names.map((name, index) => [`${name}/build.ts`, script(index)])),
  });
}

test("the errors of a script wait until it is needed", async () => {
  const box = chainOfProjects(12).write({ "p10/build.ts": buildScript("const = 1;") });
  const { output } = await box.succeeds("-q :p8:a");
  expect(output).toBe("p8\np7\np6\np5\np4\np3\np2\np1\np0\n");
  box.remove(".tsbuild");
  expect((await box.fails("a")).stderr).toContain("at p10/build.ts:2:7");
});

test("scripts compile without a temporary folder", async () => {
  const box = chainOfProjects(3);
  const running = box.start("-q a", { env: { TMPDIR: box.path("absent") } });
  expect([await running.exit, running.output]).toEqual([0, "p0\np1\np2\n"]);
});
