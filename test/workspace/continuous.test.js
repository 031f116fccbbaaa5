import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { buildScript, sandbox, settingsScript, until, WITH_PLUGIN } from "../support/sandbox.js";
import { json, resident, SAY, WAITING, watching, workspace } from "./support.js";

/** A build whose task `make` copies src/a.txt to out/a.txt, and then does `action`. */
function copying({ inputs = '"src/**"', action = "", files = {} } = {}) {
  const script = buildScript(`
    tasks.register("make", (task) => {
      task.inputs.files(${inputs});
      task.outputs.dir("out");
      task.cacheable = true;
      task.doLast(async () => {
        const text = fs.readFileSync(project.file("src/a.txt"), "utf8");
        fs.writeFileSync(project.file("out/a.txt"), text);
        ${action}
      });
    });`);
  return sandbox({ "build.ts": script, "src/a.txt": "one", ...files });
}

/** Shows that nothing else started a build: had it, it would come before this edit among the triggers. */
async function expectOnlyTriggers(box, watch, earlier = []) {
  await watch.after(() => box.write({ "src/a.txt": "last" }));
  expect(watch.triggers(), watch.output).toEqual([...earlier, "src/a.txt"]);
  expect(box.read("out/a.txt")).toBe("last");
}

describe("--continuous builds again", () => {
  test("when an input is edited, added or removed, and ends on Ctrl-C", async () => {
    const box = copying();
    const watch = await watching(box, "make");
    await watch.after(() => box.write({ "src/a.txt": "two" }));
    expect(box.read("out/a.txt")).toBe("two");
    await watch.after(() => box.write({ "src/new/deep/b.txt": "b" }));
    await watch.after(() => box.remove("src/new"));
    expect(watch.triggers()).toEqual(["src/a.txt", "src/new/deep/b.txt", "src/new/deep/b.txt"]);
    expect(await watch.interrupt()).toBe(130);
  });

  test("each time an editor saves by rename", async () => {
    const box = copying({ inputs: '"src/a.txt"' });
    const watch = await watching(box, "make");
    for (const text of ["two", "three", "four"]) {
      await watch.after(() => {
        box.write({ "src/.a.txt.tmp": text });
        fs.renameSync(box.path("src/.a.txt.tmp"), box.path("src/a.txt"));
      });
      expect(box.read("out/a.txt")).toBe(text);
    }
  });

  test("when the input folder is removed and made again", async () => {
    const box = copying();
    const watch = await watching(box, "make");
    expect(await watch.after(() => box.remove("src"))).toContain("BUILD FAILED");
    expect(await watch.after(() => box.write({ "src/a.txt": "back" }))).toContain("BUILD SUCCESSFUL");
  });

  test("when a missing input appears", async () => {
    const script = `tasks.register("copy", Copy, (task) => task.from("later/in").into("out"));`;
    const box = sandbox({ "build.ts": buildScript(script) });
    const watch = await watching(box, "copy");
    expect(watch.output).toContain("BUILD FAILED");
    await watch.after(() => box.write({ "later/in/a.txt": "here" }));
    expect(box.tree("out")).toEqual({ "a.txt": "here" });
  });

  test("when a script, its helper or a properties file changes", async () => {
    const script = (word) =>
      buildScript(
        `tasks.register("say", (task) => task.doLast(() => console.log("${word}", helper, project.property("a"))));`,
        'import { helper } from "./helper.ts";',
      );
    const box = sandbox({
      "settings.ts": WITH_PLUGIN,
      "build.ts": script("s1"),
      "helper.ts": 'export const helper = "h1";',
      "tsbuild.properties": "a=p1",
    });
    const watch = await watching(box, "say");
    for (const [files, said] of [
      [{ "build.ts": script("s2") }, "s2 h1 p1"],
      [{ "helper.ts": 'export const helper = "h2";' }, "s2 h2 p1"],
      [{ "tsbuild.properties": "a=p2" }, "s2 h2 p2"],
      [{ "tsbuild-local.properties": "a=p3" }, "s2 h2 p3"],
      [{ "../home/tsbuild.properties": "a=p4" }, "s2 h2 p4"],
    ])
      expect(await watch.after(() => box.write(files))).toContain(said);
  });

  test("when a workspace's script changes, or it gains a package", async () => {
    const box = workspace({ app: {} });
    const watch = await watching(box, "build");
    const save = (name, build) => () =>
      box.write({ [`packages/${name}/package.json`]: json({ name, scripts: { build } }) });
    expect(await watch.after(save("app", `${SAY} again`))).toContain("ran app build again");
    expect(await watch.after(save("extra", SAY))).toContain("ran extra build");
  });

  test("after an edit made while it was building", async () => {
    const action = `console.log("read", text);
      while (!fs.existsSync(project.file("go"))) await new Promise((resolve) => setTimeout(resolve, 10));`;
    const box = copying({ action });
    const watch = resident(box, "make -t");
    await watch.waitFor("read one");
    box.write({ "src/a.txt": "two", go: "" });
    await watch.waitFor(WAITING);
    expect(box.read("out/a.txt")).toBe("two");
  });

  test("after each of many edits made while it was building", async () => {
    const action = `console.log("read", text);
      while (!fs.existsSync(project.file("go-" + text))) await new Promise((resolve) => setTimeout(resolve, 10));`;
    const box = copying({ action, files: { "src/a.txt": "0", "go-6": "" } });
    const watch = resident(box, "make -t");
    for (let edit = 0; edit < 6 && !watch.count(WAITING); edit++) {
      await until(() => watch.count(`read ${edit}`) || watch.count(WAITING));
      box.write({ "src/a.txt": String(edit + 1), [`go-${edit}`]: "" });
    }
    await watch.waitFor(WAITING);
    expect(watch.output).not.toContain("every build changes");
    expect(box.read("out/a.txt")).toBe("6");
  });
});

describe("--continuous survives", () => {
  test.each([
    ["a syntax error", "build.ts", buildScript("const = ;")],
    ["a script that throws", "build.ts", buildScript('throw new Error("Broken.");')],
    ["a script that exits", "build.ts", buildScript("process.exit(0);")],
    ["broken settings", "settings.ts", settingsScript("const = ;")],
  ])("%s", async (_, name, broken) => {
    const box = copying({ files: { "settings.ts": settingsScript("") } });
    const good = box.read(name);
    const watch = await watching(box, "make");
    box.write({ [name]: broken });
    await until(() => watch.count(WAITING) === 2 || watch.child.exitCode !== null);
    expect(watch.child.exitCode, watch.output).toBe(null);
    expect(watch.output).toContain("BUILD FAILED");
    expect(await watch.after(() => box.write({ [name]: good }))).toContain("BUILD SUCCESSFUL");
    await expectOnlyTriggers(box, watch, [name, name]);
  });

  test("a helper that is missing from the start, and then broken", async () => {
    const box = sandbox({ "build.ts": buildScript('tasks.register("a");', 'import "./lib/helper.ts";') });
    const watch = await watching(box, "a");
    expect(watch.output).toContain("BUILD FAILED");
    expect(await watch.after(() => box.write({ "lib/helper.ts": "const = ;" }))).toContain("BUILD FAILED");
    expect(await watch.after(() => box.write({ "lib/helper.ts": "export {};" }))).toContain("BUILD SUCCESSFUL");
  });
});

describe("--continuous does not build again", () => {
  const inputs = '"src/**", "out/**"';

  test("for other files, or for a file saved unchanged", async () => {
    const box = copying({ inputs: '"src/*.txt"' });
    const watch = await watching(box, "make");
    box.write({ "src/notes.md": "", "README.md": "", "build.ts": box.read("build.ts") });
    await expectOnlyTriggers(box, watch);
  });

  test("for outputs among the inputs", async () => {
    const box = copying({ inputs });
    await expectOnlyTriggers(box, await watching(box, "make"));
  });

  test("for its own state, when everything is an input", async () => {
    const box = copying({ inputs: '"**"' });
    await expectOnlyTriggers(box, await watching(box, "make --profile"));
  });

  test("for outputs that a failed task left", async () => {
    const action = `if (text === "one") {
      fs.writeFileSync(project.file("out/" + process.pid), "");
      throw new Error("It was meant to fail.");
    }`;
    const box = copying({ inputs, action });
    const watch = await watching(box, "make");
    expect(watch.output).toContain("BUILD FAILED");
    await expectOnlyTriggers(box, watch);
  });

  test("for outputs restored from the cache", async () => {
    const box = copying({ inputs });
    await box.succeeds("make");
    box.remove("out");
    const watch = await watching(box, "make");
    expect(watch.output).toContain("FROM-CACHE");
    await watch.after(() => box.write({ "src/a.txt": "two" }));
    expect(await watch.after(() => box.write({ "src/a.txt": "one" }))).toContain("FROM-CACHE");
    await expectOnlyTriggers(box, watch, ["src/a.txt", "src/a.txt"]);
  });

  test("for what one task makes or removes and another reads", async () => {
    const script = `
      const stage = tasks.register("stage", Sync, (task) => task.from("src").into("staged"));
      tasks.register("make", Sync, (task) => task.from(stage).into("out"));`;
    const box = sandbox({ "build.ts": buildScript(script), "src/a.txt": "one", "src/b.txt": "b" });
    const watch = await watching(box, "make");
    await watch.after(() => box.remove("src/b.txt"));
    await expectOnlyTriggers(box, watch, ["src/b.txt"]);
  });

  test("for ever, when a task rewrites its input", async () => {
    const box = copying({ action: 'fs.appendFileSync(project.file("src/stamp.txt"), "x");' });
    const watch = await watching(box, "make");
    expect(watch.output).toMatch(/Warning:.*stamp\.txt/);
  });
});
