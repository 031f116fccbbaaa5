// Incremental tools, whose state has a name that tsbuild does not know.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { describe, expect } from "vitest";
import { testIn, workspace } from "./support.js";

/** Emits only the sources that differ from its state, and never looks at dist. */
const compiler = (state) => `import fs from "node:fs"; import path from "node:path";
  const state = ${JSON.stringify(state)};
  const known = fs.existsSync(state) ? JSON.parse(fs.readFileSync(state, "utf8")) : {};
  for (const dir of ["dist", path.dirname(state)]) fs.mkdirSync(dir, { recursive: true });
  for (const name of fs.readdirSync("src")) {
    const text = fs.readFileSync("src/" + name, "utf8");
    if (known[name] !== text) { fs.writeFileSync("dist/" + name, (known[name] = text)); console.log("emitted " + name); }
  }
  fs.writeFileSync(state, JSON.stringify(known));`;

const IGNORED = { ".gitignore": "dist\nnode_modules\n.gen\n" };

describe.each(["trace", "package"])("in %s mode", (mode) => {
  const test = testIn(mode);
  const one = (scripts, files) =>
    workspace(mode, { a: scripts }, { ...IGNORED, "a/src/x": "1", "a/src/y": "1", ...files });

  test.each([".gen/memo", "node_modules/.cache/memo"])(
    "a tool with its state in %s runs warm, and cold after a removal",
    async (state) => {
      const box = one({ build: "node emit.js" }, { "a/emit.js": compiler(state) });
      const emitted = async () => (await box.succeeds("build")).stdout.match(/(?<=^emitted ).*/gm);
      await emitted();
      box.write({ "a/src/x": "2" });
      expect([await emitted(), box.tree("a/dist")]).toEqual([["x"], { x: "2", y: "1" }]);
      box.remove("a/src/x");
      expect([await emitted(), box.tree("a/dist")]).toEqual([["y"], { y: "1" }]);
    },
  );

  test("a command that appends to its output is run again, cold, and stays cold", async () => {
    const box = one({ build: "mkdir -p .gen; test -e .gen/log; cat src/x >> .gen/log" });
    await box.succeeds("build");
    expect((await box.write({ "a/src/x": "2" }).succeeds("build")).stdout).toContain(
      "because it appended to a/.gen/log",
    );
    expect((await box.write({ "a/src/x": "3" }).succeeds("build")).stdout).not.toContain("again");
    expect(box.read("a/.gen/log")).toBe("3");
  });

  test("a golden file that git does not ignore is there for the next run", async () => {
    const box = one({ test: "test -e golden || cp src/x golden; cmp src/x golden" });
    await box.succeeds("test");
    await box.write({ "a/src/x": "broken" }).fails("test");
  });

  test("deleting a tool's stale cache gives a fresh result", async () => {
    const cache = "node_modules/.cache/babel-loader";
    const box = one({
      build: `cat src/y; mkdir -p dist ${cache}; test -e ${cache}/x || cp src/y ${cache}/x; cp ${cache}/x dist/x`,
    });
    await box.succeeds("build");
    await box.write({ "a/src/y": "2" }).succeeds("build");
    await box.remove("a/node_modules/.cache", "a/dist").succeeds("build");
    expect(box.read("a/dist/x")).toBe("2");
  });

  test("two tasks that regenerate one ignored folder are both skipped, without a warning", async () => {
    const sync = "mkdir -p .gen; cat .gen/env 2>/dev/null; echo $$ > .gen/env";
    const box = one({ build: `${sync}; mkdir -p dist; cp src/x dist`, check: sync });
    await box.succeeds("build check");
    const { tasks, stderr } = await box.succeeds("build check");
    expect([tasks.map(({ outcome }) => outcome), stderr]).toEqual([["UP_TO_DATE", "UP_TO_DATE"], ""]);
  });

  test("a task that is never recorded says why, once", async () => {
    const box = one({ build: "echo more >> src/x" });
    const counts = [];
    for (const _ of [1, 2, 3])
      counts.push((await box.succeeds("build")).stdout.split("runs every time, because").length - 1);
    expect(counts).toEqual([0, 1, 0]);
  });
});

testIn("package")(
  "package mode sees a nested node_modules, a new commit and a dependency's generated file",
  async () => {
    const build =
      "mkdir -p dist/node_modules/dep; git rev-parse HEAD > dist/node_modules/dep/commit; cp ../b/.gen/client dist";
    const box = workspace(
      "package",
      { a: { build, dependencies: { b: "*" } }, b: {} },
      { ...IGNORED, "b/.gen/client": "1" },
    );
    await box.succeeds("build");
    expect(await box.remove("a/dist").outcome("build")).toBe("FROM_CACHE");
    expect(box.exists("a/dist/node_modules/dep/commit")).toBe(true);
    expect(await box.commitAll().outcome("build")).toBe("SUCCESS");
    expect(await box.write({ "b/.gen/client": "2" }).outcome("build")).toBe("SUCCESS");
  },
);

testIn("trace", "mkfifo")("a trace takes a hard link for no change, and a named pipe for one", async () => {
  const box = workspace(
    "trace",
    { a: { build: "mkdir -p dist; ln -f src/x dist/x", test: "cat ../../pipe" } },
    { "a/src/x": "1" },
  );
  expect([await box.outcome("build"), await box.outcome("build")]).toEqual(["SUCCESS", "UP_TO_DATE"]);
  execFileSync("mkfifo", [box.path("../pipe")]);
  const [{ stdout }] = await Promise.all([
    box.succeeds("test -i"),
    fs.promises.writeFile(box.path("../pipe"), "value"),
  ]);
  expect(stdout).toContain("which is a named pipe");
});

testIn("trace")(
  "installed files that several tasks read are stored once, and a change to one, or damage, is seen",
  async () => {
    const installed = Object.fromEntries(
      Array.from({ length: 20 }, (_, index) => [`node_modules/tool/file${index}`, "1"]),
    );
    const test = "cat ../node_modules/tool/*";
    const box = workspace("trace", { a: { test }, b: { test } }, installed);
    const outcomes = async () =>
      (await box.succeeds("test --no-build-cache")).tasks.map(({ outcome }) => outcome).join();
    await outcomes();
    expect(Object.values(box.tree(".tsbuild")).filter((text) => text.includes("tool/file19"))).toHaveLength(1);
    expect(await outcomes()).toBe("UP_TO_DATE,UP_TO_DATE");
    box.write({ "node_modules/tool/file7": "2" });
    expect(await outcomes()).toBe("SUCCESS,SUCCESS");
    box.remove(".tsbuild/inputs-1");
    expect(await outcomes()).toBe("SUCCESS,SUCCESS");
  },
);

testIn("trace")("state that a run by hand has left in node_modules is the tool's", async () => {
  const tool = `mkdir -p dist node_modules/.tool; cat node_modules/.tool/store.json; cp src/x dist/page.html;
    echo $$ > node_modules/.tool/store.json`;
  const box = workspace("trace", { a: { build: tool } }, { "a/src/x": "1", "a/node_modules/.tool/store.json": "0" });
  for (const text of ["2", "3"]) {
    expect(await box.write({ "a/src/x": text }).outcome("build")).toBe("SUCCESS");
    expect([await box.outcome("build"), box.read("a/dist/page.html")]).toEqual(["UP_TO_DATE", text]);
  }
});

testIn("trace")("--info says why a run is cold", async () => {
  const box = workspace(
    "trace",
    { a: { build: "node emit.js", copy: "mkdir -p .gen; cp src/x .gen/x.js" } },
    { ...IGNORED, "a/emit.js": compiler("node_modules/.cache/memo"), "a/src/x": "1" },
  );
  await box.succeeds("build copy");
  const { stdout } = await box.write({ "a/src/x": "2", "a/src/y": "1" }).succeeds("build copy -i");
  expect(stdout).toContain("Runs cold, because a/src has changed other than by an edit.");
  expect(stdout).toContain("Runs cold, because its tool keeps no state");
});
