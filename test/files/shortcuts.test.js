// Each of these stands in for something of Node's, and has to give the same.
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { absolutePath } from "../../packages/runner/src/support/paths.ts";
import { rootPattern } from "../../packages/runner/src/system/files/patterns.ts";

const dirs = fc.constantFrom(path.resolve("/"), path.resolve("/shop/app"));
const paths = fc
  .array(fc.constantFrom("", ".", "..", "...", ".a", "a.", "b"), { maxLength: 5 })
  .map((s) => s.join("/"));

test("absolutePath gives what path.resolve does", () => {
  const property = fc.property(dirs, paths, (dir, file) => {
    expect(absolutePath(dir, file)).toBe(path.resolve(dir, file));
    expect(rootPattern(dir, `${file}/*.ts`).base).toBe(path.resolve(dir, `${file}/`));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
