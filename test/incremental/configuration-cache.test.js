import fs from "node:fs";
import { expect, test } from "vitest";
import { testWith } from "../support/programs.js";
import { buildScript, sandbox, settingsScript, WITH_PLUGIN } from "../support/sandbox.js";

const COPY = 'task.shell("cp in out"); task.inputs.file("in"); task.outputs.file("out"); task.cacheable = true;';
const MARK = "globalThis.mark(project.path);";

/** Scripts call `mark` when they run. Unlike what they print, that is not replayed. */
function marked(files) {
  const box = sandbox({
    "../mark.cjs":
      'const fs = require("fs"), marks = fs.openSync(__dirname + "/marks", "a"); globalThis.mark = (name) => void fs.writeSync(marks, name + " ");',
    ...files,
  });
  const env = { NODE_OPTIONS: `-r ${box.path("../mark.cjs")}` };
  box.build = async (args, added = {}) => {
    box.write({ "../marks": "" });
    const result = await box.succeeds(args, { env: { ...env, ...added } });
    return { ...result, ran: box.read("../marks").trim(), outcomes: result.tasks.map(({ outcome }) => outcome) };
  };
  return box;
}

const single = (body, files) => marked({ in: "1", "build.ts": buildScript(`${MARK} ${body}`), ...files });
const twoProjects = (more = "") =>
  marked({
    "settings.ts": settingsScript(`settings.include("a", "b"); ${more}`),
    "a/in": "1",
    "b/in": "1",
    "a/build.ts": buildScript(`${MARK} tasks.register("go", Exec, (task) => { ${COPY} });`),
    "b/build.ts": buildScript(`${MARK} tasks.register("go", Exec, (task) => { ${COPY} task.dependsOn(":a:go"); });`),
  });

test("neither a restore nor a plain command needs the scripts", async () => {
  const box = twoProjects();
  expect((await box.build("go")).ran).toBe(":a :b");
  expect(await box.build("go")).toMatchObject({ ran: "", outcomes: ["UP_TO_DATE", "UP_TO_DATE"] });
  box.write({ "b/in": "2" }).remove("a/out");
  expect(await box.build("go")).toMatchObject({ ran: "", outcomes: ["FROM_CACHE", "SUCCESS"] });
  expect([box.read("a/out"), box.read("b/out")]).toEqual(["1", "2"]);
  expect((await box.build("go -i")).stdout).toContain("Reusing the cached configuration.");
  for (const off of [
    "--no-configuration-cache go",
    "go --no-configuration-cache",
    "go -Ptsbuild.configuration-cache=false",
  ]) {
    await box.build(off);
    expect((await box.build(off)).ran).toBe(":a :b");
  }
});

test("a task that another project's script had a hand in runs as it would with no cache", async () => {
  const box = twoProjects(
    "let port = 3000; settings.allProjects(({ tasks }) => { const own = ++port; tasks.withType(Exec, (task) => task.env({ PORT: String(own) })); });",
  );
  box.write({ "b/build.ts": box.read("b/build.ts").replace("cp in out", "echo $PORT > out") });
  await box.build("go");
  await box.write({ "b/in": "2" }).build("go");
  expect(box.read("b/out")).toBe("3003\n");
});

test("what was printed while configuring is printed again, once, whether or not scripts then run", async () => {
  const box = single(
    `console.log("hello"); project.logger.warn("mind"); tasks.register("go", (task) => { task.inputs.file("in"); task.outputs.file("out"); task.doLast(() => fs.copyFileSync(project.file("in"), project.file("out"))); });`,
  );
  const text = async (flag) => (await box.build(`go ${flag}`)).output.replace(/ in [\d.]+s/, "");
  await text("");
  expect([await text(""), (await box.build("go")).ran]).toEqual([await text("--no-configuration-cache"), ""]);
  box.write({ in: "2" });
  const cached = await text("");
  box.write({ in: "3" });
  expect(cached.split("\n").sort()).toEqual((await text("--no-configuration-cache")).split("\n").sort());
  expect(
    (await box.run("go --warning-mode=fail", { env: { NODE_OPTIONS: `-r ${box.path("../mark.cjs")}` } })).exitCode,
  ).toBe(1);
});

const echoing = (value) =>
  `const value = ${value}; tasks.register("go", Exec, (task) => { task.shell("echo " + value + " > out").outputs.file("out"); });`;

test.each([
  ["an import", '(await import("./helper.ts")).default', (box) => void box.write({ "helper.ts": "export default 2;" })],
  [
    "a new properties file",
    'project.findProperty("v") ?? 1',
    (box) => void box.write({ "../home/tsbuild.properties": "v=2" }),
  ],
  [
    "a new environment's file",
    'project.findProperty("v") ?? 1',
    (box) => void box.write({ "tsbuild-local.properties": "v=2" }),
  ],
  ["a manifest", "project.version", (box) => void box.write({ "package.json": '{ "version": "2" }' })],
  ["a property's variable", 'project.findProperty("v") ?? 1', () => ({ TSBUILD_PROJECT_v: "2" })],
  ["project.env", 'project.env("V") ?? 1', () => ({ V: "2" })],
  ["process.env", "process.env.V ?? 1", () => ({ V: "2" })],
])("a change to %s is seen, and one to anything else is not", async (_, value, change) => {
  const box = single(echoing(value), {
    "settings.ts": WITH_PLUGIN,
    "helper.ts": "export default 1;",
    "package.json": '{ "version": "1" }',
  });
  await box.build("go");
  expect((await box.write({ "notes/today": "" }).build("go", { UNREAD: "1" })).ran).toBe("");
  await box.build("go", change(box));
  expect(box.read("out")).toBe("2\n");
});

test("a script that looks at what cannot be seen is simply run, and --info says why", async () => {
  const box = single(echoing('fs.readFileSync(project.file("in"), "utf8")'));
  expect((await box.build("go -i")).stdout).toContain(
    "The configuration is not cached, because build.ts called fs.readFileSync().",
  );
  await box.write({ in: "2" }).build("go");
  expect(box.read("out")).toBe("2\n");
});

test("onlyIf is asked every time, and a lazy value is not taken from a build in which an action set it", async () => {
  const box = single(`let made = "no";
    const first = tasks.register("first", (task) => { task.outputs.dir("first"); task.doLast(() => { made = "yes"; fs.writeFileSync(project.file("first/x"), ""); }); });
    tasks.register("go", Exec, (task) => { task.shell(() => \`echo \${made} > out\`).dependsOn(first).outputs.file("out"); });
    tasks.register("maybe", (task) => task.onlyIf(() => globalThis.mark("asked") ?? false));`);
  await box.build("go");
  await box.build("go");
  expect(box.read("out")).toBe("no\n");
  await box.build("maybe");
  expect((await box.build("maybe")).ran).toContain("asked");
});

test("a copy notices a new empty folder, a new mode and a stray file with no script run until then", async () => {
  const box = single('tasks.register("go", Sync, (task) => task.from("src").into("copy"));', { "src/a": "a" });
  await box.build("go");
  const edits = [
    () => fs.mkdirSync(box.path("src/empty")),
    () => fs.chmodSync(box.path("src/a"), 0o640),
    () => box.write({ "copy/stray": "" }),
  ];
  for (const edit of edits) {
    expect(await box.build("go")).toMatchObject({ ran: "", outcomes: ["UP_TO_DATE"] });
    edit();
    expect((await box.build("go")).outcomes).toEqual(["SUCCESS"]);
  }
});

test("it holds no secret, and damage to it costs a normal run", async () => {
  const box = single(
    'tasks.register("go", Copy, (task) => task.from("in").into("config").filter(replaceTokens(project.filterTokens)));',
    {
      "settings.ts": WITH_PLUGIN,
      "tsbuild.properties": "dbPassword=made-up-one",
      in: "@dbPassword@ @apiToken@",
    },
  );
  await box.build("go -PapiToken=made-up-two");
  expect((await box.build("go -PapiToken=made-up-two")).ran).toBe("");
  const [[name, text]] = Object.entries(box.tree(".tsbuild/configurations-2"));
  expect(text).not.toContain("made-up");
  box.write({ [`.tsbuild/configurations-2/${name}`]: text.replace("config", "tampered") });
  expect(await box.build("go -PapiToken=made-up-two")).toMatchObject({ ran: ":", outcomes: ["UP_TO_DATE"] });
});

const GO = `tasks.register("go", Exec, (task) => { ${COPY} });`;

testWith("git").each([
  [
    "a personal file that git comes to track",
    {
      "settings.ts": WITH_PLUGIN,
      "tsbuild-local.properties": "dbPassword=hunter2hunter2",
      "build.ts": buildScript(GO),
    },
    (box) => box.git("add", "--force", "tsbuild-local.properties"),
    "the file is tracked by git",
  ],
  [
    "a lazy value",
    {
      "build.ts": buildScript(
        `tasks.register("go", Exec, (task) => { ${COPY} task.inputs.property("url", () => project.logger.warn("no URL") ?? ""); });`,
      ),
    },
    () => {},
    "no URL",
  ],
  [
    "a project's folder that has gone",
    { "settings.ts": settingsScript('settings.include("a");'), "a/x": "", "build.ts": buildScript(GO) },
    (box) => box.remove("a"),
    "does not exist",
  ],
])("the warning for %s is given once", async (_, files, change, warning) => {
  const box = sandbox({ in: "1", ...files });
  box.git("init", "--quiet");
  for (const _ of [1, 2]) await box.succeeds("go");
  change(box);
  expect((await box.succeeds("go")).stderr.split(warning)).toHaveLength(2);
});

test("of node:util, only what looks outside keeps a configuration from being cached", async () => {
  const using = async (call) => {
    const box = sandbox({ in: "1", "build.ts": buildScript(`${call}; ${GO}`, 'import util from "node:util";') });
    return (await box.succeeds("go -i")).stdout;
  };
  expect(await using("util.parseArgs({ strict: false })")).toContain(
    "not cached, because build.ts called util.parseArgs()",
  );
  expect(await using('util.format("%s", util.types.isMap(1))')).not.toContain("not cached");
});

test("a lockfile counts as soon as it appears, whether a person, a command or a restore writes it", async () => {
  const box = marked({
    in: "1",
    "build.ts": buildScript(`${MARK}
      tasks.register("first", Exec, (task) => { task.shell("echo > first"); task.outputs.file("first"); });
      tasks.register("install", Exec, (task) => {
        task.shell("mkdir -p dist; echo > dist/log; if test -e lock; then cp lock yarn.lock; fi").dependsOn("first");
        task.inputs.files("lock");
        task.outputs.files("*.lock", "dist/*");
        task.cacheable = true;
      });
      tasks.register("a", Exec, (task) => { ${COPY} task.mustRunAfter("install"); });`),
  });
  const last = async () => (await box.build("install a")).outcomes.at(-1);
  await last();
  expect(await box.build("install a")).toMatchObject({ ran: "", outcomes: Array(3).fill("UP_TO_DATE") });
  box.write({ "bun.lockb": "other" });
  expect(await last()).toBe("SUCCESS");
  box.remove("bun.lockb");
  await last();

  box.write({ lock: "1" });
  expect(await last()).toBe("SUCCESS");
  box.remove("lock", "yarn.lock");
  await last();
  await last();
  box.write({ lock: "1" });
  expect((await box.build("install a")).outcomes.slice(1)).toEqual(["FROM_CACHE", "FROM_CACHE"]);
});
