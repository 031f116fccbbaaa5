import assert from "node:assert/strict";
import { test } from "node:test";
import { createProject } from "@tsbuild/runner/testkit";
import { CompareSizes, sizePlugin } from "../src/index.js";

test("the task follows the extension", () => {
  const project = createProject();
  project.apply(sizePlugin);
  const task = project.tasks.named("compareSizes", CompareSizes).get();

  project.sizes.first = "a.txt";

  assert.equal(project.file(task.first), project.file("a.txt"));
  assert.equal(project.file(task.report), project.file("build/compareSizes.txt"));
});
