import fs from "node:fs";
import { expect, test } from "vitest";
import { testWith } from "../support/programs.js";
import { sandbox, settingsScript } from "../support/sandbox.js";
import { MANAGERS, runnerOf } from "./managers.js";
import { registry } from "./registry.js";
import { json, workspace } from "./support.js";

const FROZEN = {
  npm: ["ci"],
  pnpm: ["install", "--frozen-lockfile"],
  "Yarn 1": ["install", "--frozen-lockfile", "--non-interactive"],
  "Yarn 4": ["install", "--immutable"],
};
const PATCH = `diff --git a/added.js b/added.js
new file mode 100644
index 0000000..1111111
--- /dev/null
+++ b/added.js
@@ -0,0 +1 @@
+module.exports = "patched";
`;

for (const [name, frozen] of Object.entries(FROZEN)) {
  const manager = MANAGERS[name];
  testWith(manager.needs)(`${name} installs from json with a frozen lockfile, and full then builds`, async () => {
    const url = await registry(["1.0.0"]);
    const sibling = name === "pnpm" ? "workspace:*" : "1.0.0";
    const isPatched = name === "pnpm" || name === "Yarn 4";
    const left = { pnpm: "catalog:", "Yarn 4": "patch:left@npm%3A1.0.0#~/fixes/left.patch" }[name] ?? "1.0.0";
    const more =
      name === "pnpm" ? "catalog:\n  left: 1.0.0\npatchedDependencies:\n  left: fixes/left.patch\n" : undefined;
    const manifest = (own, rest) => json({ name: own, version: "1.0.0", ...rest });
    const box = sandbox({
      ...manager.files(["packages/*"], url, more),
      ".gitignore": "node_modules\ndist\n.yarn\n*.tgz\n",
      "settings.ts": settingsScript("settings.apply(workspacePlugin);"),
      "fixes/left.patch": PATCH,
      "vendor/packed.tgz": Buffer.from(await (await fetch(`${url}packed/-/packed-1.0.0.tgz`)).arrayBuffer()),
      "packages/app/package.json": manifest("app", {
        dependencies: { lib: sibling, left, packed: "file:../../vendor/packed.tgz" },
        scripts: { build: "greet && node build.js" },
      }),
      "packages/app/build.js": `console.log("built", require("lib"), require("packed/package.json").name, ${isPatched ? 'require("left/added.js")' : '"patched"'});`,
      "packages/lib/package.json": manifest("lib", {
        main: "dist/index.js",
        bin: { greet: "greet.js" },
        scripts: { build: `node -e "fs.cpSync('src', 'dist', { recursive: true })"` },
      }),
      "packages/lib/greet.js": '#!/usr/bin/env node\nconsole.log("greeted");\n',
      "packages/lib/src/index.js": 'module.exports = "lib";',
      "packages/other/package.json": manifest("other", {
        dependencies: { right: "1.0.0" },
        scripts: { build: "node x.js" },
      }),
      "packages/other/x.js": "",
    });
    await runnerOf(box, manager.program())(...manager.install);
    await box.succeeds("prune app");

    // These are the steps of the Dockerfile, with nothing left of the checkout or of the first install's caches.
    const copy = (part) => fs.cpSync(box.path(`out/${part}`), box.path("../image"), { recursive: true });
    box.remove("../user", "node_modules", "packages", "vendor", "fixes");
    copy("json");
    await runnerOf(box, manager.program(), { cwd: "../image" })(...frozen);
    copy("full");
    const { stdout } = await box.succeeds("app:build", { cwd: "../image" });
    expect(stdout).toMatch(/greeted.*built lib packed patched/s);
    expect(box.exists("../image/packages/other/x.js")).toBe(false);
  });
}

test("prune takes what the packages need, and replaces only what it wrote", async () => {
  const names = ["app", "ui", "lint", "api", "docs"];
  const box = workspace(
    { ...Object.fromEntries(names.map((name) => [name, {}])), app: { needs: ["ui"] } },
    {
      root: { devDependencies: { "@shop/lint": "workspace:*" } },
      settings: `settings.configureTasks("@shop/ui#build", (task) => task.dependsOn("@shop/api:test"));`,
      files: {
        ...Object.fromEntries(names.map((name) => [`packages/${name}/index.js`, name])),
        ".gitignore": ".env\n.npmrc\n",
        ".npmrc": "//registry.example/:_authToken=made-up\n",
        "pnpm-lock.yaml": "lockfileVersion: '9.0'\n",
        "packages/app/.env": "",
        "packages/app/gone.js": "",
        "mine/notes.txt": "",
      },
    },
  );
  box.commitAll().remove("packages/app/gone.js");
  expect((await box.succeeds("prune app")).output).toContain(".npmrc is left out");
  const manifests = names.map((name) => `packages/${name}/package.json`).sort();
  const inRoot = ["pnpm-lock.yaml", "pnpm-workspace.yaml"];
  expect(Object.keys(box.tree("out/json"))).toEqual(["package.json", ...manifests, ...inRoot]);
  const kept = ["api", "app", "lint", "ui"].flatMap((name) => [
    `packages/${name}/index.js`,
    `packages/${name}/package.json`,
  ]);
  expect(Object.keys(box.tree("out/full"))).toEqual([
    ".gitignore",
    "mine/notes.txt",
    "package.json",
    ...kept,
    ...inRoot,
    "settings.ts",
  ]);
  expect(box.git("status", "--short")).not.toContain("out");

  await box.succeeds("prune docs --out ../../out", { cwd: "packages/ui" });
  expect(fs.readdirSync(box.path("out/full/packages"))).toEqual(["docs", "lint"]);

  box.write({ "out/full/packages/docs/index.js": "edited" });
  expect((await box.fails("prune app")).stderr).toContain("it holds full/packages/docs/index.js");
  expect(box.read("out/full/packages/docs/index.js")).toBe("edited");
  expect((await box.fails("prune app --out mine")).stderr).toContain("it holds notes.txt");
  expect((await box.run("prune ap")).stderr).toContain("Did you mean");
});
