import fs from "node:fs";
import { describe, expect } from "vitest";
import { buildScript, example, sandbox, until } from "../support/sandbox.js";
import { SHARED, testIn, workspace } from "./support.js";

const twice = async (box, args = "build", options = {}) => [
  await box.outcome(args, options),
  await box.outcome(args, options),
];
const RAN_ONCE = ["SUCCESS", "UP_TO_DATE"];
const MIRROR = "echo made; mkdir -p dist && cp src/* dist/";

describe.each(["trace", "package"])("by %s", (mode) => {
  const test = testIn(mode);
  const one = (build, files, more) => workspace(mode, { a: { build } }, { "a/src/x": "1", ...files }, more);

  test("output files are restored with the output, and go with their source", async () => {
    const box = one(MIRROR, { "a/src/y": "2" });
    expect(await twice(box)).toEqual(RAN_ONCE);
    box.remove("a/dist");
    expect((await box.succeeds("build")).stdout).toContain("> Task :a:build FROM-CACHE\nmade\n");
    box.remove("a/src/y");
    expect(await twice(box)).toEqual(RAN_ONCE);
    expect(box.tree("a/dist")).toEqual({ x: "1" });
  });

  test("a check is skipped, and restored after an edit is undone, but never after a failure", async () => {
    const box = one("grep -q 1 src/x");
    expect(await twice(box)).toEqual(RAN_ONCE);
    await box.write({ "a/src/x": "bad" }).fails("build");
    await box.fails("build");
    expect(await box.write({ "a/src/x": "1" }).outcome("build")).toBe("FROM_CACHE");
  });

  test("--info names the path or the variable, and a terminal's own variables do not count", async () => {
    const box = one("cat src/x ../shared .env 2>/dev/null; true", { shared: "1" });
    await box.succeeds("build");
    expect(await box.outcome("build", { env: { TERM_SESSION_ID: "2", SSH_AUTH_SOCK: "/x" } })).toBe("UP_TO_DATE");
    for (const file of ["a/src/x", "shared", "a/.env"])
      expect((await box.write({ [file]: "2" }).succeeds("build -i")).stdout).toContain(file);
    expect((await box.succeeds("build -i", { env: { API_URL: "x" } })).stdout).toContain(
      "environment variable 'API_URL' changed",
    );
  });

  test("a formatter is recorded only once it changes nothing, and its files are never output files", async () => {
    const box = one(
      "x=$(tr A a < src/x); printf %s $x > src/x",
      { "a/src/x": "A" },
      'settings.allProjects(({ tasks }) => tasks.register("clean", Delete, (task) => task.deleteCreatedFiles()));',
    );
    expect((await box.succeeds("a:build -i")).stdout).toContain("Not recorded as a success, because");
    expect(await twice(box, "a:build")).toEqual(RAN_ONCE);
    await box.succeeds("clean");
    expect(box.read("a/src/x")).toBe("a");
  });

  test.each([
    ["edited", { "a/src/x": "2" }],
    ["added", { "a/src/y": "2" }],
  ])("an input that is %s during the run makes it run again", async (_, files) => {
    const box = one(
      "mkdir -p dist; cp src/* dist/; touch ../../began; until [ -e ../../resume ]; do sleep 0.01; done; rm ../../resume",
    );
    const build = box.start("build -i");
    await until(() => box.exists("../began"));
    await new Promise((resolve) => setTimeout(resolve, 20));
    box.write({ ...files, "../resume": "" });
    await build.exit;
    expect(build.output).toMatch(/Not recorded as a success, because .*a\/src\/[xy]/);
    expect(await box.write({ "../resume": "" }).outcome("build")).toBe("SUCCESS");
    expect(box.tree("a/dist")).toEqual(box.tree("a/src"));
  });

  test("only a cacheable task is shared between checkouts, and not if an output file holds the checkout's path", async () => {
    const seen = [];
    for (const [line, more] of [
      [MIRROR, ""],
      [MIRROR, SHARED],
      ["mkdir -p dist; pwd > dist/x", SHARED],
    ]) {
      const box = one(line, {}, more);
      fs.cpSync(box.dir, box.path("../deeper/copy"), { recursive: true });
      await box.succeeds("build");
      seen.push(await box.outcome("build", { cwd: "../deeper/copy" }));
      box.remove("a/dist");
      expect(await box.outcome("build")).toBe("FROM_CACHE");
    }
    expect(seen).toEqual(["SUCCESS", "FROM_CACHE", "SUCCESS"]);
  });

  test("a dist made by hand costs no warning, is cached, and loses its leftovers' sources in time", async () => {
    const box = one(MIRROR, { "a/src/y": "2", "a/dist/x": "old", "a/dist/y": "old" });
    expect((await box.succeeds("build")).stderr).toBe("");
    box.remove("a/src/y");
    expect((await box.succeeds("build")).stderr).toBe("");
    expect(box.tree("a/dist")).toEqual({ x: "1" });
    box.remove("a/dist");
    expect(await box.outcome("build")).toBe("FROM_CACHE");
  });

  test("an output that the tool found right, and left, is missed when it goes", async () => {
    const box = one("mkdir -p dist; cmp -s src/x dist/x || cp src/x dist/x", { "a/dist/x": "1" });
    await box.succeeds("build");
    box.remove("a/dist");
    await box.succeeds("build");
    expect(box.tree("a/dist")).toEqual({ x: "1" });
  });

  test("an edited output file is kept aside", async () => {
    const box = one(MIRROR);
    await box.succeeds("build");
    expect((await box.write({ "a/dist/x": "mine" }).succeeds("build")).stderr).toContain("a/dist/x");
    expect([box.tree("a/dist"), box.kept()]).toEqual([{ x: "1" }, ["mine"]]);
  });

  test("a snapshot that a test wrote is there for its next run", async () => {
    const box = one(
      "mkdir -p __snapshots__; [ -e __snapshots__/x ] || cp src/x __snapshots__/x; cmp src/x __snapshots__/x",
    );
    await box.succeeds("build");
    await box.write({ "a/src/x": "broken" }).fails("build");
  });

  test("a dependency's sources count without any task between them", async () => {
    const box = workspace(
      mode,
      { a: { test: "cat ../b/src/x", dependencies: { b: "*" } }, b: {}, c: {} },
      { "b/src/x": "1", "c/x": "1" },
    );
    await box.succeeds("test");
    expect(await box.write({ "c/x": "2" }).outcome("test")).toBe("UP_TO_DATE");
    expect(await box.write({ "b/src/x": "2" }).outcome("test")).toBe("SUCCESS");
  });

  test("the example runs once, and then what an edit concerns", async () => {
    const box = example("observed");
    const ran = async () =>
      (await box.succeeds(`build test -Ptsbuild.observe.mode=${mode}`)).tasks.flatMap(({ path, outcome }) =>
        outcome === "SUCCESS" ? path : [],
      );
    expect([await ran(), await ran()]).toEqual([[":theme:build", ":site:build", ":site:test"], []]);
    box.write({ "site/pages/hours.txt": "Closed on Sundays." });
    expect(await ran()).toEqual([":site:build", ":site:test"]);
  });

  test("-t runs it again for what it read, and for a new file", async () => {
    const box = one(MIRROR);
    const watcher = box.start("build -t");
    await watcher.waitFor("Waiting for changes");
    box.write({ "a/src/x": "2" });
    await watcher.waitFor("Waiting for changes", 2);
    box.write({ "a/src/y": "3" });
    await watcher.waitFor("Waiting for changes", 3);
    expect([box.tree("a/dist"), watcher.count("> Task :a:build")]).toEqual([{ x: "2", y: "3" }, 3]);
  });

  test("a declared output need not be ignored by git", async () => {
    const declared = 'settings.configureTasks("build", (task) => task.outputs.files("gen/**"));';
    const box = one("mkdir -p gen && cp src/* gen/", {}, declared);
    expect(await twice(box)).toEqual(RAN_ONCE);
    expect(await twice(box.write({ "a/src/x": "2" }))).toEqual(RAN_ONCE);
    expect(box.read("a/gen/x")).toBe("2");
  });
});

testIn("package")("a task that abbreviates to 'inputs' is still the one that runs", async () => {
  const box = sandbox({ "build.ts": buildScript('tasks.register("inputsCheck");') });
  expect((await box.succeeds("inputs")).tasks[0].path).toBe(":inputsCheck");
});
