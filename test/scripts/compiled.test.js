import { expect, test } from "vitest";
import { buildScript, sandbox, settingsScript } from "../support/sandbox.js";

const SPY = `process.on("exit", () => require("fs").writeFileSync("loaded", [...Object.keys(require.cache), ...process.moduleLoadList].join("\\n")));`;
const HEAVY =
  /node_modules.(tsx|esbuild|yargs|listr2|yaml|fflate|modern-tar|picomatch|get-tsconfig)[\\/]|NativeModule (https?|zlib|child_process|worker_threads)$/gm;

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
  expect((await spied(box, "prep")).heavy).toEqual(expect.arrayContaining(["esbuild"]));
  expect((await spied(box, "prep")).heavy).toEqual([]);
});

test("compiling one script keeps all others compiled, and forgets those that have gone", async () => {
  const names = Array.from({ length: 40 }, (_, index) => `p${index + 10}`);
  const saying = (word) => buildScript(`tasks.register("say", (task) => task.doLast(() => console.log("${word}")));`);
  const scripts = (list, prefix) => Object.fromEntries(list.map((name) => [`${name}/build.ts`, saying(prefix + name)]));
  const box = sandbox({ "settings.ts": settingsScript(`settings.include(${JSON.stringify(names)});`) });
  await box.write(scripts(names, "old ")).succeeds("say");

  await box.write(scripts(["p10"], "new ")).succeeds(":p10:say");
  const lines = names.map((name) => `${name === "p10" ? "new" : "old"} ${name}\n`);
  expect(await spied(box, "-q --no-parallel say")).toEqual({ output: lines.join(""), heavy: [] });

  box.remove("p10/build.ts");
  await box.write(scripts(names.slice(1), "last ")).succeeds("say");
  // Unless no other script shares its file, which then was not written again.
  const holders = Object.values(box.tree(".tsbuild/scripts-3")).filter((text) => text.includes("new p10"));
  expect(holders.filter((text) => text.includes("last p"))).toEqual([]);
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

const CALLS = `const processes = require("child_process"), { execFileSync } = processes;
  processes.execFileSync = (...args) => (require("fs").appendFileSync("calls", "."), execFileSync(...args));`;

function chainOfProjects(count) {
  const names = Array.from({ length: count }, (_, index) => `p${index}`);
  const script = (index) =>
    buildScript(`console.log(project.name);
      tasks.register("a", (task) => task.dependsOn(${index > 0 ? `":p${index - 1}:a"` : ""}));`);
  return sandbox({
    "calls.cjs": CALLS,
    "settings.ts": settingsScript(`settings.include(${JSON.stringify(names)});`),
    ...Object.fromEntries(names.map((name, index) => [`${name}/build.ts`, script(index)])),
  });
}

test.each([
  ["a", 2],
  [":p29:a", 5],
])("for %s, thirty scripts and their settings take %i calls of the compiler", async (task, calls) => {
  const box = chainOfProjects(30);
  const running = box.start(task, { nodeArgs: ["-r", "./calls.cjs"] });
  expect(await running.exit, running.output).toBe(0);
  expect(box.read("calls")).toHaveLength(calls);
});

test("a script that is compiled ahead is not run, and its errors wait until it is needed", async () => {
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
