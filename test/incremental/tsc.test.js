import { expect, test } from "vitest";
import { outputOf, withTools } from "../plugins/tools.js";
import { buildScript, sandbox } from "../support/sandbox.js";

test.each([false, true])("an incremental tsc always leaves every file, with outputs.keep = %s", async (keep) => {
  const box = withTools(
    sandbox({
      "tsconfig.json": JSON.stringify({
        compilerOptions: { rootDir: "src", outDir: "dist", incremental: true, types: [] },
        include: ["src"],
      }),
      "src/a.ts": "export const a = 1;",
      "build.ts": buildScript(`
        project.apply(basePlugin);
        tasks.register("compile", Exec, (task) => {
          task.command("tsc", "-p", ".");
          task.inputs.dir("src");
          task.outputs.dir("dist").keep = ${keep};
          task.cacheable = true;
        });`),
    }),
  );
  const build = async (args, a, b) => {
    await box.write({ "src/a.ts": `export const a = ${a};`, "src/b.ts": `export const b = ${b};` }).succeeds(args);
    expect(box.tree("dist")).toEqual({
      "a.js": expect.stringContaining(`= ${a}`),
      "b.js": expect.stringContaining(`= ${b}`),
    });
  };
  await build("compile", 1, 1);
  expect(box.exists("tsconfig.tsbuildinfo")).toBe(true);
  await build("compile", 1, 2);
  await build("clean compile", 1, 3);
  box.remove("dist");
  await build("compile", 2, 3);
  await build("compile", 1, 1); // From the cache.
  await build("compile", 2, 4);
  await outputOf(box, box.path("../node_modules/.bin/tsc"), ["-p", "."]);
  await build("compile", 2, 5);
});
