import { execFileSync } from "node:child_process";
import { expect } from "vitest";
import { Git } from "../../packages/runner/src/system/git-status.ts";
import { testWith } from "../support/programs.js";
import { sandbox } from "../support/sandbox.js";

testWith("git").each([1, 60])("a tracked file in an ignored folder is not ignored, beside %i that are", (count) => {
  const box = sandbox({ ".gitignore": "dist", "dist/tracked": "" }).commitAll();
  execFileSync("git", ["add", "--force", "dist/tracked"], { cwd: box.dir, env: box.env({}) });
  const generated = Array.from({ length: count }, (_, index) => box.path(`dist/${index}`));
  const git = new Git(box.dir, () => box.path("../scratch"));
  expect([...git.ignored([box.path("dist/tracked"), box.path("source"), ...generated])]).toEqual(generated);
});
