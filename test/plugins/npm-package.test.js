import { expect, test } from "vitest";
import { example } from "../support/sandbox.js";
import { outputOf, STRICT_TSCONFIG, typeErrors, withTools } from "./tools.js";

const script = (body) => `
  import { CompareSizes, sizePlugin } from "@example/size-plugin";
  import { defineBuild } from "@tsbuild/runner";
  export default defineBuild((project) => { ${body} });`;

test("a plugin is compiled, packed, installed and applied, and its types work there", async () => {
  const box = withTools(example("plugin-standalone"));
  const cwd = "../consumer";
  await outputOf(box, "npm", ["pack"]);
  box.write({
    "../consumer/package.json": '{ "name": "consumer", "private": true }',
    "../consumer/tsconfig.json": STRICT_TSCONFIG,
    "../consumer/a.txt": "12345",
    "../consumer/b.txt": "1",
    "../consumer/build.ts": script(`
      project.apply(sizePlugin).first = "a.txt";
      project.sizes.second = "b.txt";
      project.tasks.register("own", CompareSizes, (task) => { task.first = task.second = "b.txt"; });`),
  });
  await outputOf(box, "npm", ["install", "--save-dev", box.path("example-size-plugin-1.0.0.tgz")], cwd);
  box.remove("src", "dist");

  const installed = "../consumer/node_modules/@example/size-plugin";
  expect(Object.keys(box.tree(installed)).filter((name) => /^(src|test|dist\/test)\//.test(name))).toEqual([]);
  expect(box.exists("../consumer/node_modules/@tsbuild")).toBe(false);
  expect(await typeErrors(box, cwd)).toBe("");

  box.write({ "../consumer/wrong.ts": script("project.sizes.first = 1; project.apply(sizePlugin).third;") });
  expect(await typeErrors(box, cwd)).toMatch(/'number' is not assignable to type 'string'.*'third' does not exist/s);

  // As with a global install, the plugin gets the running runner although none is installed.
  box.remove("../node_modules");
  const { stdout } = await box.succeeds("-q compareSizes own", { cwd });
  expect(stdout).toBe("a.txt is larger, at 5 bytes.\nBoth files have 1 bytes.\n");
  expect(await box.outcome("compareSizes", { cwd })).toBe("UP_TO_DATE");

  const compiled = `${installed}/dist/src/compare-sizes.js`;
  box.write({ [compiled]: box.read(compiled).replaceAll("is larger", "is bigger") });
  expect((await box.succeeds("-q compareSizes", { cwd })).stdout).toContain("a.txt is bigger");

  box.write({ "../consumer/build.ts": script('project.sizes.first = "a.txt";') });
  const { stderr } = await box.fails("tasks", { cwd });
  expect(stderr).toContain("'sizes' comes from sizePlugin, which is not applied");
  expect(stderr).toContain('import { sizePlugin } from "@example/size-plugin";');
});
