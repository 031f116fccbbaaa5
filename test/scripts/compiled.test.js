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
  expect((await spied(box, "prep")).heavy).toEqual(expect.arrayContaining(["tsx", "esbuild"]));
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
  const holders = Object.values(box.tree(".tsbuild/scripts-2")).filter((text) => text.includes("new p10"));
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
