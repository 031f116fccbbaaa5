import { expect, test } from "vitest";
import { filesOfBuild, printed } from "../support/graph-build.js";
import { conformanceCases, sandbox } from "../support/sandbox.js";

test.each(conformanceCases("task-graph"))("$name", async (testCase) => {
  const { args, cwd, anyOrder, expect: expected } = testCase;
  const result = await sandbox(filesOfBuild(testCase)).run(["--no-parallel", ...args], { cwd });

  expect(result.exitCode, result.output).toBe(expected.ok ? 0 : 1);
  const ran = printed(result, "ran");
  expect(anyOrder ? ran.toSorted() : ran).toEqual(anyOrder ? expected.ran.toSorted() : expected.ran);
  for (const text of expected.mentions ?? []) expect(result.stderr).toContain(text);
  if (expected.configured) expect(expected.configured).toEqual(expect.arrayContaining(printed(result, "configured")));
});
