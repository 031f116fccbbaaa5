import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { COMMAND, sandbox } from "../support/sandbox.js";

const bundle = (word) => ({ "dist/tsbuild.cjs": `// ${word}\n(function () { console.log("${word}"); })\n` });

function installation(files) {
  const box = sandbox({ "bin/tsbuild.cjs": fs.readFileSync(COMMAND), ...bundle("old"), ...files });
  return {
    box,
    run: () =>
      execFileSync(process.execPath, [box.path("bin/tsbuild.cjs")], { encoding: "utf8", stdio: "pipe" }).trim(),
  };
}

test("the code cache settles, and is not used for another bundle of the same length", () => {
  const { box, run } = installation();
  for (let count = 0; count < 5; count++) run();
  const settled = box.tree(".cache");
  expect([run(), Object.keys(settled).length, box.tree(".cache")]).toEqual(["old", 1, settled]);
  box.write(bundle("new"));
  expect(run()).toBe("new");
});

test("a code cache that is cut short, or cannot be written, changes nothing", () => {
  const { box, run } = installation();
  run();
  fs.truncateSync(box.path(`.cache/${Object.keys(box.tree(".cache"))}`), 200);
  expect(run()).toBe("old");
  expect(installation({ ".cache": "a file" }).run()).toBe("old");
});

test("a chunk is loaded once, and only if it belongs to the bundle that is running", () => {
  const chunk = (hash) => ({ "dist/a.cjs": `// ${hash}\n(function (exports) { exports.id = Math.random(); })\n` });
  const main = 'console.log(require("./a.cjs").id === require("./a.cjs").id);';
  const { box, run } = installation({ "dist/tsbuild.cjs": `// old\n(function (_, require) { ${main} })\n` });
  expect(run).toThrow("replaced or removed");
  box.write(chunk("new"));
  expect(run).toThrow("replaced or removed");
  box.write(chunk("old"));
  expect(run()).toBe("true");
});
