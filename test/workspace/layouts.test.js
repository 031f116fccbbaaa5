import { describe, expect, test } from "vitest";
import { buildScript, sandbox, settingsScript, started } from "../support/sandbox.js";
import { json, printed, SAY, workspace } from "./support.js";

const ADOPT = settingsScript("settings.apply(workspacePlugin);");
const PATTERNS = ["apps/*", "libs/**", "!libs/legacy", "!**/fixtures/**"];
const manifest = (name, rest) => json({ name, scripts: { build: SAY }, ...rest });

describe.each([
  ["pnpm", "workspace:*", { "pnpm-workspace.yaml": `packages:\n${PATTERNS.map((p) => `  - "${p}"\n`).join("")}` }],
  ["npm", "^1.0.0", { "package.json": json({ workspaces: PATTERNS }), "package-lock.json": "{}" }],
  ["Yarn 1", "1.0.0", { "package.json": json({ workspaces: { packages: PATTERNS, nohoist: [] } }), "yarn.lock": "" }],
  ["Yarn 4", "workspace:^", { "package.json": json({ workspaces: PATTERNS }), "yarn.lock": "" }],
])("a workspace of %s", (_, range, rootFiles) => {
  const layout = () =>
    sandbox({
      "settings.ts": ADOPT,
      ...rootFiles,
      "apps/app/package.json": manifest("@shop/app", { dependencies: { "@shop/ui": range, react: "^19" } }),
      "apps/notes/README.md": "Not a package.",
      "libs/web/ui/package.json": manifest("@shop/ui", { version: "1.0.0", devDependencies: { zed: range } }),
      "libs/zed/package.json": manifest("zed", { version: "1.0.0" }),
      "libs/zed/fixtures/sample/package.json": manifest("sample"),
      "libs/zed/node_modules/other/package.json": manifest("other"),
      "libs/legacy/package.json": manifest("legacy"),
      "outside/package.json": manifest("outside"),
    });

  test("builds the packages that its patterns leave, dependencies first", async () => {
    const result = await layout().succeeds("build");
    expect(started(result)).toEqual([":libs:zed:build", ":libs:web:ui:build", ":apps:app:build"]);
    expect(printed(result, "ran")).toEqual(["zed build", "@shop/ui build", "@shop/app build"]);
  });

  test("selects a package by name", async () => {
    expect(started(await layout().succeeds("@shop/ui:build"))).toEqual([":libs:zed:build", ":libs:web:ui:build"]);
  });
});

describe("patterns", () => {
  test.each([
    ["comments", "# ours\npackages:\n  - a # first\n\n  # then\n  - 'b'\n"],
    ["a blank line in the list", "packages:\n  - a\n\n  - b\n"],
    ["a list on one line", 'packages: ["a", b]\n'],
    ["no indentation or last line break", "packages:\n- a\n- b"],
    ["Windows line ends and other keys", "catalog:\r\n  x: 1\r\npackages:\r\n  - a\r\n  - b\r\nonly:\r\n  - c\r\n"],
    ["./ and a trailing slash", "packages:\n  - ./a/\n  - ./b\n  - .\n"],
    ["braces", "packages:\n  - '{a,b}'\n"],
    ["a negated folder", "packages:\n  - '*'\n  - '!./c/'\n"],
    ["a negated tree", "packages:\n  - '**'\n  - '!c/**'\n"],
  ])("pnpm-workspace.yaml may have %s", async (_, yaml) => {
    const packages = Object.fromEntries(["a", "b", "c"].map((name) => [`${name}/package.json`, manifest(name)]));
    const box = sandbox({ "settings.ts": ADOPT, "pnpm-workspace.yaml": yaml, ...packages });
    expect(started(await box.succeeds("build")).sort()).toEqual([":a:build", ":b:build"]);
  });

  test("a lone package is the root project", async () => {
    const box = sandbox({ "settings.ts": ADOPT, "package.json": manifest("lone") });
    expect(started(await box.succeeds("build"))).toEqual([":build"]);
  });

  test.each([
    [{}, "no package.json or pnpm-workspace.yaml"],
    [{ "pnpm-workspace.yaml": "packages: [a" }, "pnpm-workspace.yaml is not valid YAML"],
    [{ "package.json": json({ workspaces: "a" }) }, "not a list of patterns"],
    [{ "package.json": json({ workspaces: ["a"] }), "a/package.json": '{\n"name": "a",\n}' }, "package.json:3"],
    [
      { "package.json": json({ workspaces: ["*"] }), "a/package.json": manifest("x"), "b/package.json": manifest("x") },
      "are the package 'x'",
    ],
  ])("a mistake is explained: %j", async (files, message) => {
    expect((await sandbox({ "settings.ts": ADOPT, ...files }).fails("build")).stderr).toContain(message);
  });
});

describe("selection", () => {
  test("by path, by folder, and by an unscoped name", async () => {
    const box = workspace({ app: { name: "storefront" }, core: {} });
    for (const [word, cwd] of [
      [":packages:app:test", "."],
      ["test", "packages/app"],
      ["storefront:test", "."],
      ["storefront:test", "packages/core"],
    ])
      expect(started(await box.succeeds(word, { cwd }))).toEqual([":packages:app:test"]);
  });

  test("a misspelt package gets a suggestion", async () => {
    const { stderr } = await workspace({ app: {} }).fails("@shop/ap:build");
    expect(stderr).toContain("@shop/app");
  });

  test("a misspelt package gets a suggestion also where a script has a colon in its name", async () => {
    const { stderr } = await workspace({ app: { scripts: { build: SAY, "test:unit": SAY } } }).fails("@shop/ap:build");
    expect(stderr).toContain("@shop/app");
  });
});

describe("dependencies between packages", () => {
  test.each(["optionalDependencies", "peerDependencies"])("%s count", async (field) => {
    const box = workspace({ app: { [field]: { "@shop/core": "*" } }, core: {} });
    expect(started(await box.succeeds("@shop/app:build"))).toEqual([":packages:core:build", ":packages:app:build"]);
  });

  test("a workspace: alias counts, and an npm: alias does not", async () => {
    const dependencies = { base: "workspace:@shop/core@*", "@shop/ui": "npm:other@1" };
    const box = workspace({ app: { dependencies }, core: {}, ui: {} });
    expect(started(await box.succeeds("@shop/app:build"))).toEqual([":packages:core:build", ":packages:app:build"]);
  });

  test("^build looks through a package with no build script", async () => {
    const box = workspace({ app: { needs: ["types"] }, types: { needs: ["core"], scripts: {} }, core: {} });
    expect(started(await box.succeeds("@shop/app:build"))).toEqual([":packages:core:build", ":packages:app:build"]);
  });

  test("they serve any ^name in a build.ts", async () => {
    const files = { "packages/app/build.ts": buildScript(`tasks.named("test", (task) => task.dependsOn("^test"));`) };
    const box = workspace({ app: { needs: ["core"] }, core: {} }, { files });
    expect(started(await box.succeeds("@shop/app:test"))).toEqual([":packages:core:test", ":packages:app:test"]);
  });

  test("a cycle is reported with its path, but only when tasks form it", async () => {
    const box = workspace({ a: { needs: ["b"] }, b: { needs: ["c"] }, c: { needs: ["a"] }, d: {} });
    expect(started(await box.succeeds("test"))).toHaveLength(4);
    await box.succeeds("@shop/d:build");
    const result = await box.fails("build");
    expect(result.tasks).toEqual([]);
    expect(result.stderr).toMatch(/:a:build.*:b:build.*:c:build.*:a:build/s);
  });

  test("a cycle through a package with no build script is no cycle of tasks", async () => {
    const box = workspace({ a: { needs: ["b"] }, b: { needs: ["a"], scripts: {} } });
    expect(started(await box.succeeds("build"))).toEqual([":packages:a:build"]);
  });
});
