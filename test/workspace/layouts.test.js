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

describe("what is installed decides", () => {
  const needsOf = async (box) => started(await box.succeeds("@shop/app:build -m")).slice(0, -1);
  const shop = (dependencies) => workspace({ app: { dependencies }, core: { version: "1.0.0" } });

  test.each([
    ["under another name", { base: "^5" }, "packages/app/node_modules/base", "../../core"],
    ["in the root's node_modules", { "@x/base": "^5" }, "node_modules/@x/base", "../../packages/core"],
    ["to a part of the package", { base: "^5" }, "packages/app/node_modules/base", "../../core/dist"],
    ["that nothing declares", {}, "packages/app/node_modules/@x/base", "../../../core"],
  ])("a link %s is a dependency", async (_, dependencies, link, target) => {
    const box = shop(dependencies).write({ "packages/core/dist/index.js": "" });
    expect(await needsOf(box)).toEqual([]);
    box.link(link, target);
    expect(await needsOf(box)).toEqual([":packages:core:build"]);
  });

  test("a copy from the registry is none, nor is a link in the root that the package does not ask for", async () => {
    const box = shop({ "@shop/core": "^1.0.0" });
    expect(await needsOf(box)).toEqual([":packages:core:build"]);
    box.link("node_modules/@shop/core", "../../packages/core");
    expect(await needsOf(box.write({ "packages/app/node_modules/@shop/core/package.json": "{}" }))).toEqual([]);
    box.remove("packages/app/node_modules");
    expect(await needsOf(box.write({ "packages/app/package.json": manifest("@shop/app") }))).toEqual([]);
  });

  test("before an install, an override counts", async () => {
    const root = { packageManager: "pnpm@10.0.0", pnpm: { overrides: { base: "link:packages/core" } } };
    expect(await needsOf(shop({ base: "^5" }).write({ "package.json": json(root) }))).toEqual([":packages:core:build"]);
  });
});

describe("a cycle that only devDependencies close", () => {
  const devNeeds = (...names) => ({
    devDependencies: Object.fromEntries(names.map((name) => [`@shop/${name}`, "workspace:*"])),
  });
  const cyclic = (options) => workspace({ core: devNeeds("kit", "tool"), kit: { needs: ["core"] }, tool: {} }, options);
  const ORDER = [":packages:tool:build", ":packages:core:build", ":packages:kit:build"];

  test("is broken there and nowhere else, with a warning when tasks form it", async () => {
    const box = cyclic();
    for (const word of ["build", "@shop/kit:build"]) {
      const result = await box.succeeds(word);
      expect(started(result)).toEqual(ORDER);
      expect(result.stderr).toContain(":packages:core:build does not wait for :packages:kit:build");
    }
    expect(started(await box.succeeds("@shop/core:build"))).toEqual(ORDER.slice(0, 2));
    expect((await box.succeeds("test")).stderr).toBe("");
  });

  test("loses one dependency, where both are for development", async () => {
    const { stderr } = await workspace({ a: devNeeds("b"), b: devNeeds("a") }).succeeds("build");
    expect(stderr.match(/does not wait/g)).toHaveLength(1);
  });

  test("does not keep another task from waiting", async () => {
    const box = cyclic({ settings: 'settings.configureTasks("test", (task) => task.dependsOn("^build"));' });
    expect(started(await box.succeeds("@shop/core:test"))).toEqual([...ORDER, ":packages:core:test"]);
  });

  test("is an error if a script asks for it too", async () => {
    const box = cyclic({
      settings: 'settings.configureTasks("@shop/core#build", (task) => task.dependsOn("@shop/kit:build"));',
    });
    expect((await box.fails("build")).stderr).toContain("wait for each other");
  });
});

test("scripts that wireit orders wait for nothing", async () => {
  const scripts = { build: "wireit" };
  const box = workspace({ a: { needs: ["b"], scripts }, b: { needs: ["a"], scripts } });
  const result = await box.succeeds("@shop/a:build -m");
  expect([started(result), result.stderr]).toEqual([[":packages:a:build"], ""]);
});

test("pnpm's packages may share a name, and a range chooses among them", async () => {
  const box = workspace({
    app: { dependencies: { lib: "workspace:^2.0.0" } },
    one: { name: "lib", version: "1.0.0" },
    two: { name: "lib", version: "2.0.0" },
  });
  expect(started(await box.succeeds("@shop/app:build -m"))).toEqual([":packages:two:build", ":packages:app:build"]);
});

test("a package that Yarn 1 leaves out is not lost in silence", async () => {
  const box = sandbox({
    "settings.ts": ADOPT,
    "package.json": json({ packageManager: "yarn@1.22.22", workspaces: ["a", "b"] }),
    "a/package.json": manifest("a", { version: "1.0.0" }),
    "b/package.json": manifest("b"),
  });
  const result = await box.succeeds("build");
  expect(started(result)).toEqual([":a:build"]);
  expect(result.stderr).toMatch(/no version.*: b\./);
});
