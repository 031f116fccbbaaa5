import fs from "node:fs";
import { expect, test } from "vitest";
import { hashOf } from "../../packages/runner/src/support/hash.ts";
import { buildScript, sandbox, settingsScript, until } from "../support/sandbox.js";

const shellTask = (line, more, files = {}) =>
  sandbox({
    ...files,
    "build.ts": buildScript(`tasks.register("gen", Exec, (task) => { task.shell(${JSON.stringify(line)}); ${more} });`),
  });

test("inputs count by content, name and executable bit, with dotfiles, ignored files and links' targets", async () => {
  const box = shellTask("true", 'task.inputs.files("src/**", "!src/**/*.log"); task.outputs.dir("out");', {
    ".gitignore": "src",
    "src/a": "1",
    "../linked": "1",
  });
  box.link("src/link", box.path("../linked"));
  box.link("src/dangling", "nowhere");
  box.link("src/loop", "loop");
  box.link("src/sub/up", "..");
  await box.succeeds("gen");
  const edits = [
    () => fs.chmodSync(box.path("src/a"), 0o755),
    () => box.write({ "src/.hidden": "" }),
    () => box.write({ "../linked": "2" }),
    () => box.write({ "src/nowhere": "" }),
  ];
  for (const edit of edits) {
    expect(await box.write({ "src/sub/noise.log": String(edit) }).outcome("gen")).toBe("UP_TO_DATE");
    edit();
    expect(await box.outcome("gen"), String(edit)).toBe("SUCCESS");
  }
});

test("an edit that keeps the size and the modification time is seen", async () => {
  const box = shellTask("cp in out", 'task.inputs.file("in"); task.outputs.file("out");');
  for (const text of ["1", "2", "3"]) {
    fs.utimesSync(box.write({ in: text }).path("in"), 1000, 1000);
    await box.succeeds("gen");
    expect(box.read("out")).toBe(text);
  }
});

test.each([
  ['task.inputs.file("src/*.txt");', "The input file src/*.txt does not exist"],
  ['task.inputs.dir("src/a.txt");', "is not a folder"],
])("%s is an error", async (more, message) => {
  expect((await shellTask("true", more, { "src/a.txt": "" }).fails("gen")).stderr).toContain(message);
});

const MIRROR = "cp -R src/. out; echo x >> out/notes";

test("before a rerun only what the task created is removed", async () => {
  const box = shellTask(MIRROR, 'task.inputs.dir("src"); task.outputs.dir("out");', {
    "src/a": "a",
    "src/sub/b": "b",
    "out/mine": "mine",
    "out/notes": "mine ",
  });
  await box.succeeds("gen");
  box.write({ "out/later": "mine" }).remove("src/sub");
  await box.succeeds("gen");
  expect(box.tree("out")).toEqual({ a: "a", later: "mine", mine: "mine", notes: "mine x\nx\n" });
  expect(box.exists("out/sub")).toBe(false);
});

test("outputs.keep leaves them, and they remain its output files", async () => {
  const box = shellTask(
    "cp -Rn src/. out",
    'task.inputs.dir("src"); task.outputs.dir("out"); task.outputs.keep = true;',
    { "src/a": "a" },
  );
  await box.succeeds("gen");
  await box.write({ "src/a": "changed" }).succeeds("gen");
  expect(box.read("out/a")).toBe("a");
  box.remove("out/a");
  expect(await box.outcome("gen")).toBe("SUCCESS");
});

test("a task's inputs are never its output files, nor its output files its inputs", async () => {
  const box = shellTask("cat src/a.ts > src/a.js", 'task.inputs.dir("src"); task.outputs.dir("src");', {
    "src/a.ts": "1",
  });
  expect([await box.outcome("gen"), await box.outcome("gen")]).toEqual(["SUCCESS", "UP_TO_DATE"]);
  await box.write({ "src/a.ts": "2" }).succeeds("gen");
  expect(box.tree("src")).toEqual({ "a.js": "2", "a.ts": "2" });
});

test("a formatter runs again, until it changes nothing", async () => {
  const box = shellTask("x=$(tr A a < src/a); echo $x > src/a", 'task.inputs.dir("src"); task.outputs.dir("src");', {
    "src/a": "A",
  });
  expect([await box.outcome("gen"), await box.outcome("gen"), await box.outcome("gen")]).toEqual([
    "SUCCESS",
    "SUCCESS",
    "UP_TO_DATE",
  ]);
});

test("what a failed run created is still its own", async () => {
  const box = shellTask("cp src/* out; test ! -e src/bad", 'task.inputs.dir("src"); task.outputs.dir("out");', {
    "src/a": "",
    "src/bad": "",
  });
  await box.fails("gen");
  box.remove("src/bad");
  await box.succeeds("gen");
  expect(box.tree("out")).toEqual({ a: "" });
});

const SHARING = {
  Copy: 'tasks.register(name, Copy, (task) => task.from(name).into("out"));',
  Exec: 'tasks.register(name, Exec, (task) => { task.shell("cp " + name + "/* out"); task.inputs.dir(name); task.outputs.dir("out"); });',
};

test.each(Object.keys(SHARING))(
  "two %s tasks share a folder, hand a file over, and may not both write one",
  async (type) => {
    const box = sandbox({
      "a/1": "1",
      "a/moves": "m",
      "b/2": "2",
      "build.ts": buildScript(`for (const name of ["a", "b"]) ${SHARING[type]}`),
    });
    await box.succeeds("a b");
    expect((await box.succeeds("a b")).tasks.map(({ outcome }) => outcome)).toEqual(["UP_TO_DATE", "UP_TO_DATE"]);
    fs.renameSync(box.path("a/moves"), box.path("b/moves"));
    await box.succeeds("b a");
    expect(box.tree("out")).toEqual({ 1: "1", 2: "2", moves: "m" });
    box.write({ "b/1": "other" });
    for (let run = 0; run < 2; run++)
      expect((await box.fails("a b")).stderr).toContain("Tasks ':a' and ':b' both write out/1.");
  },
);

test("two tasks that declare the same file are refused before either runs", async () => {
  const box = sandbox({
    "build.ts": buildScript('for (const name of ["a", "b"]) tasks.register(name, (task) => task.outputs.file("out"));'),
  });
  const { stderr, tasks } = await box.fails("a b");
  expect(stderr).toContain("both write out");
  expect(tasks).toEqual([]);
});

test("state ignores itself, and damage to it costs only a rerun", async () => {
  const box = shellTask("cp in out", 'task.inputs.file("in"); task.outputs.file("out");', { in: "1" });
  box.commitAll();
  await box.succeeds("gen");
  expect(box.git("status", "--porcelain")).toBe("?? out\n");
  const damages = [
    (file) => box.write({ [file]: "" }),
    (file) => box.write({ [file]: box.read(file).replace(/succeeded|shell/g, "tampered") }),
    (file) => box.remove(file) ?? box.write({ [`${file}/now-a-folder`]: "" }),
  ];
  for (const damage of damages) {
    for (const name of Object.keys(box.tree(".tsbuild")).filter((each) => each.includes("/")))
      damage(`.tsbuild/${name}`);
    expect([await box.outcome("gen"), await box.outcome("gen")], String(damage)).toEqual(["SUCCESS", "UP_TO_DATE"]);
  }
});

test.each(["a folder for its record", "a file for its project's folder"])(
  "a task that finds %s costs no other task its record",
  async (damage) => {
    const script = buildScript('tasks.register("copy", Copy, (task) => task.from("in").into("out"));');
    const box = sandbox({ "settings.ts": settingsScript('settings.include("a", "b");') });
    await box.write({ "a/build.ts": script, "a/in/x": "", "b/build.ts": script, "b/in/x": "" }).succeeds("copy");
    const record = `.tsbuild/tasks-1/${Object.keys(box.tree(".tsbuild/tasks-1"))[0]}`;
    const folder = record.replace(/\/[^/]+$/, "");
    box.remove(folder);
    box.write({ [damage.startsWith("a folder") ? `${record}/x` : folder]: "" });
    const outcomesOfBuild = async () => (await box.succeeds("copy")).tasks.map(({ outcome }) => outcome);
    expect(await outcomesOfBuild()).toEqual(["SUCCESS", "UP_TO_DATE"]);
    expect(await outcomesOfBuild()).toEqual(["UP_TO_DATE", "UP_TO_DATE"]);
  },
);

test("a record that was cut short still says which files are the task's", async () => {
  const box = shellTask("cp src/* out", 'task.inputs.dir("src"); task.outputs.dir("out");', {
    "src/a": "",
    "src/b": "",
  });
  await box.succeeds("gen");
  const [[name, text]] = Object.entries(box.tree(".tsbuild/tasks-1"));
  box.write({ [`.tsbuild/tasks-1/${name}`]: `${text}\n${text.slice(0, 100)}` });
  expect((await box.succeeds("gen --info")).output).toContain("its last run did not succeed");

  box.write({ [`.tsbuild/tasks-1/${name}`]: `${text}\n${text.slice(0, 100)}` }).remove("src/a");
  await box.succeeds("gen");
  expect(box.tree("out")).toEqual({ b: "" });
});

test("a record with its inputs in its head still says which files are the task's", async () => {
  const empty = (...paths) => ({
    paths,
    contents: paths.map(() => `f${hashOf("")}`),
    stamps: Buffer.alloc(32 * paths.length).toString("base64"),
  });
  const head = JSON.stringify({
    ...{ task: ":gen", rootDir: "/project", status: "succeeded", values: {}, reads: {}, upstream: "", digest: "" },
    ...{ inputs: empty("src/a", "src/b"), products: empty("out/a", "out/b"), rewritten: [], swept: ["out"] },
  });
  const box = shellTask("cp src/* out", 'task.inputs.dir("src"); task.outputs.dir("out");', {
    ".tsbuild/tasks-1/_-e7ac078666/_gen-32dce04a4d": `${hashOf(head)} ${head}`,
    "src/b": "",
    "out/a": "",
    "out/b": "",
    "out/mine": "",
  });
  expect([await box.outcome("gen"), await box.outcome("gen")]).toEqual(["SUCCESS", "UP_TO_DATE"]);
  expect(box.tree("out")).toEqual({ b: "", mine: "" });
});

test("an input that keeps its stamp under another name has changed", async () => {
  const box = shellTask("ls src > out", 'task.inputs.dir("src"); task.outputs.file("out");', { "src/one/a": "" });
  // Once the file is old enough to be known by its stamp.
  await until(() => Date.now() - fs.statSync(box.path("src/one/a")).ctimeMs > 100);
  await box.succeeds("gen");
  fs.renameSync(box.path("src/one"), box.path("src/two"));
  expect([await box.outcome("gen"), box.read("out")]).toEqual(["SUCCESS", "two\n"]);
});

test("a copied checkout never removes the original's files", async () => {
  const box = shellTask("cp src/* out", 'task.inputs.dir("src"); task.outputs.dir("out");', {
    "src/a": "a",
    "src/b": "b",
  });
  await box.succeeds("gen");
  fs.cpSync(box.dir, box.path("../copy"), { recursive: true });
  box.remove("../copy/src/a");
  await box.succeeds("gen", { cwd: "../copy" });
  expect([box.tree("out"), box.tree("../copy/out")]).toEqual([{ a: "a", b: "b" }, { b: "b" }]);
});

test("a task that writes none of its outputs gets a warning, also from the cache", async () => {
  const box = shellTask("mkdir -p dist && touch dist/a", 'task.outputs.dir("build"); task.cacheable = true;');
  for (const outcome of ["SUCCESS", "FROM_CACHE"]) {
    const { stderr, tasks } = await box.succeeds("gen");
    expect([tasks[0].outcome, stderr]).toEqual([
      outcome,
      expect.stringContaining("wrote nothing to its outputs (build)"),
    ]);
    box.remove(".tsbuild");
  }
});

test("a file that the task did not create, and no longer writes, stays with a warning", async () => {
  const files = { "src/a": "a", "src/b": "b", "out/b": "by hand" };
  const box = shellTask("cp src/* out", 'task.inputs.dir("src"); task.outputs.dir("out");', files);
  expect((await box.succeeds("gen")).stderr).toBe("");
  box.remove("src/b");
  expect((await box.succeeds("gen")).stderr).toContain("no longer writes out/b");
  expect(box.exists("out/b")).toBe(true);
});
