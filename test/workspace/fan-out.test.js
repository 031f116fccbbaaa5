import { describe, expect, test } from "vitest";
import { buildScript, started } from "../support/sandbox.js";
import { printed, workspace } from "./support.js";

const say = (text) => `echo ran ${text}`;
const PACKAGES = {
  a: { scripts: { build: say("a"), lint: say("lint") } },
  b: { needs: ["a"], scripts: { build: say("b") } },
};
const withRoot = (scripts, files) => workspace(PACKAGES, { root: { scripts }, files });
const ran = async (box, args, options) => printed(await box.succeeds(args, options), "ran").map((text) => text.trim());

test("a package's script that calls tsbuild is not dropped in silence", async () => {
  const box = workspace({ a: { scripts: { build: "make && tsbuild build" } }, b: {} });
  expect((await box.succeeds("build")).stderr).toContain("does not run: 'make'");
});

describe("a root script that fans out", () => {
  test.each([
    [{ build: "npm run build --workspaces --if-present" }],
    [{ build: "npm run build -w @shop/a && npm run build --workspace=packages/b" }],
    [{ build: "yarn workspace @shop/a build && yarn workspace @shop/b build" }],
    [{ build: "yarn workspaces foreach -At run build" }],
    [{ build: "tsbuild @shop/a:build :packages:b:build" }],
    [{ build: "turbo run build --filter='./packages/*'" }],
    [{ build: "nx run-many --targets=build" }],
    [{ build: "pnpm everything", everything: "npm run -s deeper", deeper: "lerna run build" }],
  ])("is replaced by the packages' tasks, in silence: %j", async (scripts) => {
    const result = await withRoot(scripts).succeeds("build");
    expect([started(result), result.stderr]).toEqual([[":packages:a:build", ":packages:b:build"], ""]);
  });

  const framed = {
    prebuild: say("pre"),
    build: `${say("first")} && run-s one everything && ${say("last")}`,
    postbuild: say("post"),
    one: say("one"),
    preeverything: say("inner"),
    everything: "pnpm -r build",
  };

  test("still does the rest, in its order", async () => {
    expect(await ran(withRoot(framed), "build")).toEqual(["pre", "first", "one", "inner", "a", "b", "last", "post"]);
  });

  test("does the rest only when it is asked for, but then on any shard", async () => {
    const box = withRoot({ prebuild: say("pre"), build: "turbo build" });
    for (const args of ["@shop/a:build", "build --filter a"]) expect(await ran(box, args)).toEqual(["a"]);
    expect(await ran(box, "build --shard=1/3")).toEqual(["pre", "a"]);
    expect(await ran(box, "build --shard=3/3")).toEqual([]);
    box.commitAll();
    expect(await ran(box.write({ "packages/b/new": "" }), "build --affected")).toEqual(["pre", "a", "b"]);
  });

  test("stops when what comes first fails", async () => {
    expect(printed(await withRoot({ prebuild: "exit 1", build: "turbo build" }).fails("build"), "ran")).toEqual([]);
  });

  test("leaves the rest to the package manager that is running it", async () => {
    const box = withRoot({ prebuild: say("pre"), build: "tsbuild build" });
    expect(await ran(box, "build", { env: { npm_lifecycle_script: "tsbuild build" } })).toEqual(["a", "b"]);
  });

  test("leaves its name to the root's build.ts", async () => {
    const files = {
      "build.ts": buildScript('tasks.register("build", (task) => task.doLast(() => console.log("ran own")));'),
    };
    const order = await ran(withRoot({ prebuild: say("pre"), build: "tsbuild build" }, files), "build");
    expect([order[0], order.toSorted()]).toEqual(["pre", ["a", "b", "own", "pre"]]);
  });

  test.each([
    ["pnpm --filter @shop/a build", "leaves out @shop/b", "build --filter a"],
    ["turbo run build --filter=!@shop/a", "leaves out @shop/a", "build --filter b"],
    ["turbo run build lint", "also runs lint", "build lint"],
    ["turbo run build -- --fast", "passes on '--fast'", "build -- --fast"],
    ["MODE=live turbo run build", "starts with 'MODE=live'", "build", { MODE: "live" }],
    ["cd docs && make && cd .. && turbo build", "does not run: 'cd docs", "@shop/b:build"],
    ["turbo build || echo failed", "does not run", "@shop/b:build"],
  ])("'%s' is warned of, until the command line makes up for it", async (line, warning, remedied, env) => {
    const box = withRoot({ build: line });
    const result = await box.succeeds("build");
    expect(printed(result, "ran")).toHaveLength(2);
    expect(result.stderr).toContain(warning);
    expect((await box.succeeds(remedied, { env })).stderr).toBe("");
  });

  test("is not warned of in a package's folder, or when another task needs the packages'", async () => {
    const files = { "packages/a/build.ts": buildScript('tasks.named("lint", (task) => task.dependsOn("build"));') };
    const box = withRoot({ build: "pnpm --filter @shop/a build" }, files);
    expect((await box.succeeds("lint")).stderr + (await box.succeeds("build", { cwd: "packages/b" })).stderr).toBe("");
  });
});
