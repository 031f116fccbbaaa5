import { describe, expect, test } from "vitest";
import { testIn, workspace } from "../observing/support.js";
import { testWith } from "../support/programs.js";
import { buildScript, sandbox, until } from "../support/sandbox.js";

const gen = (line, more, files) =>
  sandbox({
    "build.ts": buildScript(
      `project.apply(basePlugin); tasks.register("gen", Exec, (task) => { task.shell(${JSON.stringify(line)}); ${more} });`,
    ),
    ...files,
  });

describe.each([
  ["declared", testWith("git"), 'task.inputs.files("src/*.js"); task.outputs.dir("src");'],
  ["traced", testIn("trace"), "task.observed = true;"],
])("a %s command", (kind, test, declaration) => {
  const each = (action) => `for f in src/*.js; do [ ! -f $f ] || { ${action}; }; done`;

  test.each(["gen", "clean"])("that renames a source leaves a source, which %s spares", async (next) => {
    const box = gen(each("mv $f $f.ts"), declaration).commitAll().write({ "src/a.js": "mine" });
    await box.succeeds("gen");
    await box.write({ "src/b.js": "b" }).succeeds(next);
    expect(box.read("src/a.js.ts")).toBe("mine");
  });

  test("that converts a source leaves a file that is not removed without a copy", async () => {
    const box = gen(each("cat $f > $f.ts; rm $f"), declaration).commitAll().write({ "src/a.js": "mine" });
    await box.succeeds("gen");
    const { stderr } = await box.succeeds("gen");
    if (kind === "traced") return expect(box.read("src/a.js.ts")).toBe("mine");
    expect(stderr).toMatch(/src\/a\.js\.ts\. It is kept in/);
    expect(box.kept()).toEqual(["mine"]);
  });
});

test("a copy is not restored over its own sources", async () => {
  const copy = 'task.from("in").into("out").filter(replaceTokens({ a: "1" })); task.cacheable = true;';
  const box = sandbox({
    "build.ts": buildScript(`tasks.register("prep", Copy, (task) => { ${copy} });`),
    "in/x": "@a@",
  });
  await box.succeeds("prep");
  box.remove("out");
  box.link("out", "in");
  expect((await box.fails("prep")).stderr).toContain("would be copied onto itself");
  expect(box.read("in/x")).toBe("@a@");
});

testWith("git")("a file that was out of a killed run's way comes back", async () => {
  const box = gen(
    "touch started; while [ -e wait ]; do sleep 0.05; done; cp in dist/out",
    'task.inputs.file("in"); task.outputs.dir("dist"); task.cacheable = true;',
    { ".gitignore": "dist", in: "1", wait: "", "dist/CNAME": "mine" },
  ).commitAll();
  const build = box.start("gen");
  await until(() => box.exists("started"));
  build.child.kill("SIGKILL");
  await build.exit;
  await box.remove("wait").succeeds("gen");
  expect(box.tree("dist")).toEqual({ CNAME: "mine", out: "1" });
  expect(await box.remove("dist/out").outcome("gen")).toBe("FROM_CACHE");
});

testWith("git")("an edit to a generated file that is committed is not replaced in silence", async () => {
  const box = gen("cp schema api", 'task.inputs.file("schema"); task.outputs.file("api");', { schema: "a", api: "a" });
  await box.commitAll().succeeds("gen");
  expect((await box.write({ api: "mine" }).succeeds("gen")).stderr).toMatch(/: api\. It is kept in/);
  expect(box.kept()).toEqual(["mine"]);
});

describe.each(["trace", "package"])("by %s", (mode) => {
  const test = testIn(mode);

  test("a restore does not replace a file that no record accounts for", async () => {
    const box = workspace(mode, { a: { build: "mkdir -p dist; [ -f dist/local ] || echo default > dist/local" } });
    await box.succeeds("build");
    await box.remove(".tsbuild").write({ "a/dist/local": "mine" }).succeeds("build");
    expect(box.read("a/dist/local")).toBe("mine");
  });

  test("a warning names a file that was made by hand and is no longer written", async () => {
    const files = { ".gitignore": "*.out", "a/x.in": "x", "a/y.in": "y", "a/y.in.out": "y" };
    const box = workspace(mode, { a: { build: "for f in *.in; do cat $f > $f.out; done" } }, files);
    await box.succeeds("build");
    expect((await box.remove("a/y.in").succeeds("build")).stderr).toContain("no longer writes a/y.in.out");
  });

  test("a tool's own state is replaced without a warning", async () => {
    const box = workspace(mode, { a: { build: "cat in > a.tsbuildinfo" } }, { "a/in": "1" });
    await box.succeeds("build");
    expect((await box.write({ "a/in": "2", "a/a.tsbuildinfo": "by hand" }).succeeds("build")).stderr).toBe("");
  });
});

testIn("package")("by package, an ignored file that was saved during a run is kept when it is removed", async () => {
  const build = "touch ../started; while [ -e ../wait ]; do sleep 0.05; done";
  const box = workspace("package", { a: { build } }, { ".gitignore": "*.md\nstarted\nwait", wait: "", "a/in": "1" });
  const running = box.start("build");
  await until(() => box.exists("started"));
  box.write({ "a/notes.md": "mine" }).remove("wait");
  await running.exit;
  await box.write({ "a/in": "2" }).succeeds("build");
  expect(box.kept()).toEqual(["mine"]);
});
