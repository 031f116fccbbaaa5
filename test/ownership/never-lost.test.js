import fs from "node:fs";
import fc from "fast-check";
import { expect } from "vitest";
import { testWith } from "../support/programs.js";
import { buildScript, sandbox, until } from "../support/sandbox.js";

// A generator and a formatter in one. It pauses first while `../hold` is there, so that a test can act during its run.
const COMMAND = `touch ../began; while [ -e ../hold ]; do sleep 0.01; done; mkdir -p src/gen
  cp schema src/gen/fixed; cp schema "src/gen/$(cat schema)"; [ ! -e src/a ] || { x=$(cat src/a); printf %s "$x" > src/a; }`;

const DECLARATIONS = [
  'task.outputs.dir(".")',
  'task.outputs.dir("src")',
  'task.outputs.dir("src").keep = true',
  'task.outputs.files("**/gen/*", "src/a").file("src/gen/fixed")',
];

const PLACES = [
  "src/a",
  "src/b",
  "src/gen/fixed",
  "src/gen/0",
  "src/gen/mine",
  "config/schema",
  "config/mine",
  "build/mine",
];
const place = fc.constantFrom(...PLACES);
const step = fc.oneof(
  fc.record({ edit: place }),
  fc.record({ edit: place }),
  fc.record({ schema: fc.constantFrom("0", "1") }),
  fc.record({ saves: place, kills: fc.boolean() }),
  fc.record({ run: fc.constantFrom("gen", "gen --no-build-cache", "sync", "gen sync", "clean") }),
  fc.record({ commits: fc.constant(true) }),
);

testWith("git").each(DECLARATIONS)(
  "with %s, whatever a person wrote is in place or kept",
  { timeout: 600_000 },
  async (declaration) => {
    let keptAny = false;
    const seed = DECLARATIONS.indexOf(declaration) + Number(process.env.SEED ?? 0);
    for (const [round, steps] of fc
      .sample(fc.array(step, { minLength: 14, maxLength: 14 }), { seed, numRuns: 2 })
      .entries()) {
      const box = sandbox({
        ".gitignore": round === 0 ? "" : "gen/\nconfig/\nbuild/\n",
        schema: "0",
        "src/a": "first draft",
        "build.ts": buildScript(`project.apply(basePlugin);
        tasks.register("gen", Exec, (task) => { task.shell(${JSON.stringify(COMMAND)}).inputs.file("schema"); ${declaration}; task.cacheable = true; });
        tasks.register("sync", Sync, (task) => task.from("schema").into("config"));`),
      }).commitAll();
      /** The last text that was written to each place. */
      const written = new Map([["src/a", "first draft"]]);
      const write = (file, text) => {
        box.write({ [file]: text });
        written.set(file, text);
      };
      await box.succeeds("gen");

      for (const [index, { edit, schema, saves, kills, run, commits }] of steps.entries()) {
        // The command overwrites these two itself, which tsbuild can foresee only once they have been its output files.
        const isForeseen = (file) => !/gen\/(fixed|0)/.test(file) || box.exists(file);
        if (edit && isForeseen(edit)) write(edit, `edit ${index}`);
        if (schema) box.write({ schema });
        if (commits) box.commitAll();
        if (run) await box.succeeds(run);
        if (saves) {
          box.write({ "../hold": "" }).remove("../began");
          const build = box.start("gen --rerun-tasks");
          await until(() => box.exists("../began"));
          // A new file would be taken for the task's until it is touched again, which only tracing can help.
          const isNew = !box.exists(saves);
          if (!/gen\/(fixed|0)/.test(saves)) write(saves, `save ${index}`);
          if (kills) build.child.kill("SIGKILL");
          else box.remove("../hold");
          await build.exit;
          if (kills)
            await until(() =>
              fs
                .readdirSync(box.path(".tsbuild/locks"))
                .some((name) => name.startsWith(`${build.child.pid}-`) && name.endsWith(".killed")),
            );
          box.remove("../hold");
          await new Promise((resolve) => setTimeout(resolve, 20));
          if (isNew && box.exists(saves) && written.get(saves) === `save ${index}`)
            write(saves, `save ${index}, and more`);
        }
        const kept = box.kept();
        keptAny ||= kept.length > 0;
        const lost = [...written].filter(
          ([file, text]) => !(box.exists(file) && box.read(file) === text) && !kept.includes(text),
        );
        expect(lost, JSON.stringify(steps.slice(0, index + 1))).toEqual([]);
        expect(box.read("src/a")).toBe(written.get("src/a"));
      }
    }
    expect(keptAny).toBe(true);
  },
);
