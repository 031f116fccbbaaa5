import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";
import { runBuild } from "@tsbuild/runner/testkit";

const BUILD_SCRIPT = `
  import { sizePlugin } from "@example/size-plugin";
  import { defineBuild } from "@tsbuild/runner";

  export default defineBuild((project) => {
    project.apply(sizePlugin);
    project.sizes.first = "a.txt";
    project.sizes.second = "b.txt";
  });
`;

test("compareSizes names the larger file, and runs again only when a file changes", async (t) => {
  const projectDir = fs.mkdtempSync(path.join(os.tmpdir(), "sizes-"));
  t.after(() => fs.rmSync(projectDir, { recursive: true }));
  const write = (name: string, text: string) => fs.writeFileSync(path.join(projectDir, name), text);
  const run = () => runBuild({ projectDir, args: ["compareSizes"], packages: { "@example/size-plugin": "." } });
  write("build.ts", BUILD_SCRIPT);
  write("a.txt", "1");
  write("b.txt", "123");

  assert.match((await run()).output, /b\.txt is larger, at 3 bytes/);
  assert.equal((await run()).task(":compareSizes")?.outcome, "UP_TO_DATE");

  write("a.txt", "abc");
  assert.match((await run()).output, /Both files have 3 bytes/);
});
