import fc from "fast-check";
import { describe, expect } from "vitest";
import { until } from "../support/sandbox.js";
import { testIn, workspace } from "./support.js";

/**
 * Copies the sources whose times have changed, and trusts its notes for the rest: like tsc, it neither remakes a deleted
 * output nor removes an old one. It fails at a source that says "bad", and waits to be killed after one that says "hang".
 */
const COMPILER = `import fs from "node:fs";
const [state] = process.argv.slice(2);
const notes = fs.existsSync(state) ? JSON.parse(fs.readFileSync(state)) : {};
for (const dir of ["dist", state.replace(/[^/]*$/, ".")]) fs.mkdirSync(dir, { recursive: true });
for (const name of fs.readdirSync("src")) {
  const { mtimeMs } = fs.statSync("src/" + name);
  if (notes[name] === mtimeMs) continue;
  const text = fs.readFileSync("src/" + name, "utf8");
  if (text === "bad") process.exit(1);
  fs.writeFileSync("dist/" + name, text);
  fs.writeFileSync(state, JSON.stringify({ ...notes, [name]: (notes[name] = mtimeMs) }));
  console.log("compiled " + name);
  if (text === "hang") await new Promise((resolve) => setTimeout(resolve, 60000));
}`;

const name = fc.constantFrom("a", "b", "c", "d");
const write = fc.record({ write: name, text: fc.constantFrom("1", "2", "3") });
const change = fc.oneof(
  { weight: 3, arbitrary: write },
  fc.record({ remove: name.map((each) => `src/${each}`) }),
  fc.record({ remove: fc.constantFrom("dist", "dist/a", "dist/b", "notes", "node_modules") }),
);
const ENDINGS = [undefined, "bad", undefined, "hang", undefined];

describe.each([
  ["trace", "notes/x.db"],
  ["package", "notes/x.db"],
  ["trace", "node_modules/.cache/x.db"],
  ["package", "node_modules/.cache/x.db"],
])("by %s, with a tool whose state is in %s", (mode, state) => {
  testIn(mode)("the build equals a clean one after any edits, failures and kills", async () => {
    const files = {
      ".gitignore": "dist\nnotes\nnode_modules",
      "a/compile.js": COMPILER,
      "a/src/a": "0",
      "a/src/b": "0",
    };
    const box = workspace(mode, { a: { build: `node compile.js ${state}` } }, { ...files, "a/src/z": "0" });
    await box.succeeds("build");
    const warm = await box.write({ "a/src/b": "edited" }).succeeds("build");
    expect(warm.output.match(/compiled \w/g)).toEqual(["compiled b"]);

    const seed = mode.length + state.length + 100 * Number(process.env.SEED ?? 0);
    const round = fc.tuple(fc.array(change, { minLength: 1, maxLength: 2 }), name, fc.boolean());
    const story = [];
    for (const [index, [changes, victim, isUndone]] of fc.sample(round, { seed, numRuns: ENDINGS.length }).entries()) {
      for (const { write, text, remove } of changes)
        if (write) box.write({ [`a/src/${write}`]: text });
        else box.remove(`a/${remove}`);
      const ending = ENDINGS[index];
      story.push(JSON.stringify({ changes, ...(ending && { ending, victim, isUndone }) }));
      if (ending) {
        const source = `a/src/${victim}`;
        const before = box.exists(source) ? box.read(source) : undefined;
        box.write({ [source]: ending });
        if (ending === "bad") await box.fails("build");
        else await kill(box, victim);
        if (isUndone && before === undefined) box.remove(source);
        else box.write({ [source]: isUndone ? before : "mended" });
      }
      const { output } = await box.succeeds("build -i");
      expect(box.tree("a/dist"), [...story, output].join("\n")).toEqual(box.tree("a/src"));
    }
    expect(await box.outcome("build")).toBe("UP_TO_DATE");
  });
});

async function kill(box, victim) {
  const build = box.start("build");
  await until(() => box.exists(`a/dist/${victim}`) && box.read(`a/dist/${victim}`) === "hang");
  build.child.kill("SIGKILL");
  await build.exit;
}
