import fs from "node:fs";
import { expect } from "vitest";
import { outcomes, sandbox, settingsScript } from "../support/sandbox.js";
import { testOnWindows, windowsSandbox } from "./support.js";

const BUILD = `const fs = require("node:fs");
fs.mkdirSync("dist", { recursive: true });
fs.writeFileSync("dist/out.txt", fs.readFileSync("src/a.txt", "utf8") + " from " + process.platform);`;

const FILES = {
  ".gitignore": "dist\n",
  "package.json": JSON.stringify({ private: true, workspaces: ["portable", "plain"] }),
  "settings.ts": settingsScript(`settings.apply(workspacePlugin); settings.observe("build");
    settings.configureTasks("build", (task) => {
      task.cacheable = true; task.portable = task.path.includes("portable"); task.outputs.dir("dist"); });`),
  ...Object.fromEntries(
    ["portable", "plain"].flatMap((name) => [
      [`${name}/package.json`, JSON.stringify({ name, scripts: { build: "node build.cjs" } })],
      [`${name}/build.cjs`, BUILD],
      [`${name}/src/a.txt`, "a"],
    ]),
  ),
};

// The key holds Node's major version, and Wine has Node 20.
testOnWindows("what was traced on Linux serves Windows only if it is portable", async ({ skip }) => {
  skip(!process.version.startsWith("v20."), "It needs Node 20.");
  const linux = sandbox(FILES);
  await linux.succeeds("build");
  const box = windowsSandbox({ ...FILES, "portable/README.md": "The command never reads this." });
  fs.cpSync(linux.home, box.home, { recursive: true });
  const result = await box.succeeds("build --info", { env: { CI: "" } });
  expect(outcomes(result), result.output).toEqual({ ":portable:build": "from-cache", ":plain:build": "executed" });
  expect([box.read("portable/dist/out.txt"), box.read("plain/dist/out.txt")]).toEqual(["a from linux", "a from win32"]);
});
