import { expect, test } from "vitest";
import { buildScript, sandbox, settingsScript } from "../support/sandbox.js";

const withTask = (type, body) =>
  sandbox({
    "src/a": "a",
    "../outside/keep": "keep",
    "../user/keep": "keep",
    "build.ts": buildScript(`tasks.register("a", ${type}, (task) => { ${body} });`),
  });

test("Delete removes links, never what they lead to, and accepts what is absent", async () => {
  const box = withTask("Delete", 'task.delete("out", "link/", "absent");');
  box.link("out/inner", box.path("../outside"));
  box.link("link", box.path("../outside"));
  await box.succeeds("a");
  expect([box.exists("out"), box.exists("link"), box.exists("../outside/keep")]).toEqual([false, false, true]);
});

test("Sync removes what does not belong, also when nothing else changed, and never through a link", async () => {
  const box = withTask("Sync", 'task.from("src").into("out");').write({ "src/sub/b": "b", "out/old/x": "x" });
  box.link("out/sub", box.path("../outside"));
  await box.succeeds("a");
  expect(box.tree("out")).toEqual({ a: "a", "sub/b": "b" });
  expect(box.tree("../outside")).toEqual({ keep: "keep" });
  expect(await box.outcome("a")).toBe("UP_TO_DATE");
  expect(await box.write({ "out/stray": "" }).outcome("a")).toBe("SUCCESS");
  expect(box.exists("out/stray")).toBe(false);
});

test.each([".", "", "..", "../user", "alias/project"])("both refuse %j", async (target) => {
  for (const [type, body] of [
    ["Delete", `task.delete("src", "${target}");`],
    ["Sync", `task.from("src").into("${target}");`],
  ]) {
    const box = withTask(type, body);
    box.link("alias", box.base);
    expect((await box.fails("a")).stderr).toContain("Refusing to");
    expect([box.exists("src/a"), box.exists("../user/keep")]).toEqual([true, true]);
  }
});

test("a mistyped source cannot empty a Sync", async () => {
  const box = withTask("Sync", 'task.from("scr").into("out");').write({ "out/x": "x" });
  expect((await box.fails("a")).stderr).toContain("scr does not exist");
  expect(box.exists("out/x")).toBe(true);
});

test.each([
  ["lib", "the folder of project ':lib'"],
  [".git", "the git repository"],
  ["*.log", "looks like a pattern"],
])("Delete refuses %j", async (target, message) => {
  const box = withTask("Delete", `task.delete("${target}");`).write({
    "settings.ts": settingsScript('settings.include("lib");'),
    "lib/build.ts": buildScript(""),
    ".git/HEAD": "",
  });
  expect((await box.fails(":a")).stderr).toContain(message);
  expect(["lib/build.ts", ".git/HEAD"].filter((file) => !box.exists(file))).toEqual([]);
});
