// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are templates
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ExpansionScanner } from "../../packages/runner/src/text/tokens/expansion-scanner.ts";
import { buildScript, sandbox, WITH_PLUGIN } from "../support/sandbox.js";

const copy = (rules) => ({
  "build.ts": buildScript(`tasks.register("prep", Copy, (task) => task.into("out")${rules});`),
});
const modeOf = (box, name) => fs.statSync(box.path(name)).mode & 0o777;

const SOURCES = {
  "conf/a.txt": "$v",
  "conf/b.md": "$v",
  "conf/x.bak": "",
  "bin/run.sh": "$v",
  "bin/y.bak": "",
  "keys/k": "",
};
const RULES = `.from("conf").exclude("**/*.bak").filesMatching("*.txt", (files) => files.expand({ v: 1 }))
  .with((spec) => spec.from("bin").into("tools").rename((name) => name.replace(".sh", "")).fileMode(0o750)
    .with((inner) => inner.from("keys").into("private").fileMode(0o600)))`;
const RESULT = { "a.txt": "1", "b.md": "$v", "tools/private/k": "", "tools/run": "$v" };

test("every kind of copy takes the same rules", async () => {
  const box = sandbox({
    ...SOURCES,
    "build.ts": buildScript(`
      tasks.register("copy", Copy, (task) => task.into("out/copy")${RULES});
      tasks.register("sync", Sync, (task) => task.into("out/sync")${RULES});
      tasks.register("tar", Tar, (task) => task.archive("a.tar").into("tar")${RULES});
      tasks.register("act", (task) => task.doLast(({ copy }) => copy((spec) => spec.into("out/act")${RULES})));`),
  });
  await box.succeeds("copy sync tar act");
  execFileSync("tar", ["-xpf", "a.tar", "-C", "out"], { cwd: box.dir });
  for (const name of ["copy", "sync", "tar", "act"]) {
    expect(box.tree(`out/${name}`)).toEqual(RESULT);
    expect([modeOf(box, `out/${name}/tools/run`), modeOf(box, `out/${name}/tools/private/k`)]).toEqual([0o750, 0o600]);
  }
});

test("a change to any rule or nested source is noticed", async () => {
  const box = sandbox({ "in/a": "$v", "in/b": "$v" });
  const run = async (pattern, value, mode, folder) => {
    const matching = `.filesMatching("${pattern}", (files) => files.expand({ v: ${value} }).fileMode(${mode}))`;
    await box.write(copy(`.with((spec) => spec.from("in").into("${folder}")${matching})`)).succeeds("prep");
    return box.tree("out");
  };
  expect(await run("a", 1, "0o600", ".")).toEqual({ a: "1", b: "$v" });
  expect(await box.outcome("prep")).toBe("UP_TO_DATE");
  expect(await run("b", 1, "0o600", ".")).toEqual({ a: "$v", b: "1" });
  expect(await run("b", 2, "0o600", ".")).toEqual({ a: "$v", b: "2" });
  await run("b", 2, "0o664", ".");
  expect(modeOf(box, "out/b")).toBe(0o664);
  box.write({ "in/a": "new" });
  expect(await run("b", 2, "0o664", "x")).toEqual({ "x/a": "new", "x/b": "2" });
});

test("a nested spec may take a task's outputs, and a function in it is part of the task", async () => {
  const script = (suffix) => ({
    "build.ts": buildScript(`
      const gen = tasks.register("gen", Copy, (task) => task.from("in").into("gen"));
      tasks.register("prep", Copy, (task) => task.into("out").with((spec) => spec.from(gen).into("g")
        .filesMatching(["**", "!b"], (files) => files.filter((text) => text + "${suffix}"))
        .filesMatching("c", (files) => files.exclude())));`),
  });
  const box = sandbox({ "in/a": "a", "in/b": "b", "in/c": "c" });
  for (const suffix of ["1", "2"]) {
    await box.write(script(suffix)).succeeds("prep");
    expect(box.tree("out")).toEqual({ "g/a": `a${suffix}`, "g/b": "b" });
  }
});

test("expand replaces names, and leaves all else", async () => {
  const box = sandbox({
    ...copy('.from("in").expand({ host: "h", app: { port: 80 }, raw: "$host \\"" }, { escape: "auto" })'),
    "in/a.txt": "$host.example.com:$app.port ${ host }x $raw \\$host \\\\$host $1 $ $(date) a\\\\b <%= 1 %>",
    "in/b.json": '{ "a": "$raw" }',
  });
  await box.succeeds("prep");
  expect(box.read("out/a.txt")).toBe('h.example.com:80 hx $host " $host \\h $1 $ $(date) a\\\\b <%= 1 %>');
  expect(JSON.parse(box.read("out/b.json"))).toEqual({ a: '$host "' });

  const { stderr } = await box.write({ "in/c": "\n$hots\n${process.exit(9)}" }).fails("prep");
  expect(stderr).toContain("in/c:2: ${hots} has no value. Did you mean 'host'?");
  expect(stderr).toContain("in/c:3: ${process.exit(9)} has no value. expand() takes only names");
  expect(box.exists("out/c")).toBe(false);
});

test("expand reads only the properties that it uses, and checkEnvironments sees its gaps", async () => {
  const box = sandbox({
    "settings.ts": WITH_PLUGIN,
    "in/a": "$log.dir",
    ...copy('.with((spec) => spec.from("in").expand(project.filterTokens))'),
  });
  await box.succeeds("prep -PlogDir=a");
  expect(await box.outcome("prep -PlogDir=a -Pother=1")).toBe("UP_TO_DATE");
  await box.succeeds("prep -PlogDir=b");
  expect(box.read("out/a")).toBe("b");
  expect((await box.fails("checkEnvironments")).stderr).toContain("no value for the token log.dir in in/a:1");
});

test("how a text is cut into pieces never changes its expansion", () => {
  const expand = (pieces) => {
    const missing = [];
    const scanner = new ExpansionScanner({
      tokens: { lookup: (name) => ({ a: "1", "a.b": "$a" })[name], longestName: 3 },
      render: (_, value, __, line) => `${value}@${line()}`,
      onMissing: (name, line) => missing.push([name, line]),
    });
    return [pieces.map((piece) => scanner.push(piece, false)).join("") + scanner.push("", true), missing];
  };
  const piece = fc.constantFrom("$", "${", "}", "a", ".b", "\\", "\r", "\n", " ".repeat(87), "x".repeat(50));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 120, size: "max" }), (pieces) => {
      expect(expand([...pieces.join("")])).toEqual(expand([pieces.join("")]));
    }),
    { seed: 17, numRuns: 200 },
  );
});

test("a second into still wins, with a warning", async () => {
  const box = sandbox({ "a/1": "", "b/2": "", ...copy('.from("a").from("b").into("other")') });
  expect((await box.succeeds("prep")).output).toContain("Task ':prep' calls into() twice");
  expect(Object.keys(box.tree("other"))).toEqual(["1", "2"]);
});

test.each([
  ['.from("in").fileMode(600)', "as in fileMode(0o600)"],
  ['.with((spec) => spec.from("in").into("../up"))', "names a folder inside the destination"],
  ['.with((spec) => spec.into("x"))', "has nothing to copy"],
  ['.from("in").with((spec) => spec.from("in").fileMode(0o600))', "Two versions of in/a"],
])("%s is refused", async (rules, message) => {
  expect((await sandbox({ "in/a": "", ...copy(rules) }).fails("prep")).stderr).toContain(message);
});
