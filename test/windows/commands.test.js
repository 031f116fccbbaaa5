import fc from "fast-check";
import { expect } from "vitest";
import { buildScript, settingsScript } from "../support/sandbox.js";
import { program, testOnWindows, windowsSandbox } from "./support.js";

const ARGV = program("argv", "fs.writeFileSync(args.shift(), JSON.stringify(args));");

const HARD = [
  ...['{"q":"a&b"}', '{"a b": "c | d"}', "a b", "", "a^b", "!x!", "(a)|<b>", "a;b,c=d", "é☃"],
  ...["C:\\a b\\", 'x\\"y', 'one" quote', "then & this", '"', '""', "*"],
  ...fc.sample(fc.string({ unit: fc.constantFrom(...'""\\ &|<>()^a'), maxLength: 8 }), { seed: 1, numRuns: 60 }),
];

testOnWindows("arguments reach a .cmd program and an .exe whole, however it is started", async () => {
  const scripts = { script: "argv script.json" };
  const box = windowsSandbox({
    ...ARGV,
    "package.json": JSON.stringify({ private: true, workspaces: [], scripts }),
    "settings.ts": settingsScript("settings.apply(workspacePlugin);"),
    "build.ts": buildScript(`
      tasks.register("shell", Exec, (task) => { task.shell("argv shell.json").forwardArgs(); });
      tasks.register("exe", Exec, (task) => { task.shell("node node_modules/.bin/argv.cjs exe.json").forwardArgs(); });
      tasks.register("command", Exec, (task) => { task.command("argv", "command.json").forwardArgs(); });
      tasks.register("exec", (task) => { task.doLast(({ exec }) => exec("argv", ["exec.json", ...${JSON.stringify(HARD)}])); });`),
  });
  const ways = ["script", "shell", "exe", "command", "exec"];
  await box.succeeds([...ways, "--", ...HARD]);
  for (const way of ways) expect(JSON.parse(box.read(`${way}.json`)), way).toEqual(HARD);

  // Only for an .exe: Wine, unlike Windows, expands what %* stands for again.
  await box.succeeds(["exe", "--", "%OS%", "100%"]);
  expect(JSON.parse(box.read("exe.json"))).toEqual(["%OS%", "100%"]);

  const { output } = await box.fails(["shell", "command", "--continue", "--", "one\necho two"]);
  expect(output.match(/line break cannot be passed through cmd\.exe/g)).toHaveLength(2);
});

testOnWindows("names of variables ignore case", async () => {
  const box = windowsSandbox({
    ...program("vars", "fs.writeFileSync(args.shift(), JSON.stringify(args.map((name) => process.env[name])));"),
    "settings.ts": "",
    "build.ts": buildScript(`
      console.log("read", project.env("mIXED"), project.property("someName"));
      tasks.register("set", Exec, (task) => {
        task.command("vars", "set.json", "MIXED", "GONE", "TWICE", "BOTH");
        task.env({ mixed: "new", gone: undefined, TWICE: "1", both: "tracked", path: project.env("Path") });
        task.env({ twice: "2" }).env({ BOTH: "untracked" }, { tracked: false });
      });
      tasks.register("declared", Exec, (task) => {
        task.command("vars", "declared.json", "COUNTED", "PASSED", "GONE").passEnv("pass*");
        task.inputs.env("counted");
        task.outputs.file("declared.json");
        task.cacheable = true;
      });`),
  });
  const env = { Mixed: "old", GONE: "here", COUNTED: "1", PASSED: "p", tsbuild_project_someName: "property" };
  expect((await box.succeeds("set declared", { env })).output).toContain("read old property");
  expect(JSON.parse(box.read("set.json"))).toEqual(["new", null, "2", "tracked"]);
  expect(JSON.parse(box.read("declared.json"))).toEqual(["1", "p", null]);

  expect(await box.outcome("declared", { env: { ...env, COUNTED: undefined, Counted: "1" } })).toBe("up-to-date");
  await box.succeeds("declared", { env: { ...env, COUNTED: "2" } });
  expect(JSON.parse(box.read("declared.json"))).toEqual(["2", "p", null]);
});

testOnWindows("a failed command and an exception are reported", async () => {
  const box = windowsSandbox({
    ...program("fail", "process.exit(3);"),
    "settings.ts": "",
    "build.ts": buildScript(`
      tasks.register("fail", Exec, (task) => { task.command("fail"); });
      tasks.register("throws", (task) => { task.doLast(() => { throw new Error("Thrown."); }); });`),
  });
  const { output } = await box.fails("fail throws --continue");
  expect(output).toContain("The command 'fail' exited with status 3.");
  expect(output).toContain("build.ts:4");
});
