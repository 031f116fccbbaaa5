import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { buildScript, example, outcomes, settingsScript } from "../support/sandbox.js";
import { program, testOnWindows, windowsSandbox } from "./support.js";

/** Joins the files that it is given into dist/deep/out.txt. */
const JOIN = program(
  "join",
  `fs.mkdirSync("dist/deep", { recursive: true });
  fs.writeFileSync("dist/deep/out.txt", args.map((file) => fs.readFileSync(file, "utf8")).join(""));`,
);

const manifest = (name, build, dependencies) =>
  JSON.stringify({ name, version: "1.0.0", scripts: { build }, dependencies });

const workspace = (settings) =>
  windowsSandbox({
    ...JOIN,
    ".gitignore": "dist\nnode_modules\n",
    "package.json": JSON.stringify({ private: true, workspaces: ["packages/*"] }),
    "settings.ts": settingsScript(`settings.apply(workspacePlugin); ${settings}`),
    "packages/app/package.json": manifest("app", "join ../lib/dist/deep/out.txt src/a.txt", { lib: "^1.0.0" }),
    "packages/app/src/a.txt": "app",
    "packages/lib/package.json": manifest("lib", "join src/a.txt"),
    "packages/lib/src/a.txt": "lib ",
  });

const builds = async (box, args = "build", options = {}) => {
  const found = outcomes(await box.succeeds(args, options));
  return [found[":packages:lib:build"], found[":packages:app:build"]];
};

testOnWindows("prep writes the same files as on Linux, and is then up to date", async () => {
  const linux = example("environments");
  const box = windowsSandbox(linux.tree("."));
  await linux.succeeds("prep -PenvironmentName=qa");
  expect(await box.outcome("prep -PenvironmentName=qa")).toBe("executed");
  expect(box.read("config/.env")).toContain("ENVIRONMENT=qa");
  expect(box.tree("config")).toEqual(linux.tree("config"));
  expect(await box.outcome("prep -PenvironmentName=qa")).toBe("up-to-date");
});

testOnWindows("a workspace is built in order, restored in another checkout, and cleaned", async () => {
  const box = workspace(`settings.configureTasks("build", (task) => {
    task.inputs.files("src/**/*.txt"); task.outputs.dir("dist"); task.cacheable = true; });`);
  box.write({ "packages/app/build.ts": buildScript("project.apply(basePlugin);") });
  const sources = box.tree(".");
  expect(await builds(box)).toEqual(["executed", "executed"]);
  box.write({ "packages/app/src/a.txt": "edited" });
  expect(await builds(box)).toEqual(["up-to-date", "executed"]);
  expect(box.read("packages/app/dist/deep/out.txt")).toBe("lib edited");

  const other = windowsSandbox(sources);
  fs.cpSync(box.home, other.home, { recursive: true });
  expect(await builds(other, "build", { cwd: "packages/app" })).toEqual(["from-cache", "from-cache"]);
  expect(other.tree("packages/app/dist")).toEqual({ "deep/out.txt": "lib app" });
  await other.succeeds("clean");
  expect(other.exists("packages/app/dist")).toBe(false);
});

testOnWindows("the configuration cache is used until an import or a variable changes", async () => {
  const box = windowsSandbox({
    ...JOIN,
    ...{ "a.txt": "a", "b.txt": "b", "settings.ts": "" },
    "tsconfig.json": JSON.stringify({ compilerOptions: { paths: { "@lib/*": ["./lib/*"] } } }),
    "lib/first.ts": 'export const first: string = await Promise.resolve("a.txt");',
    "build.ts": buildScript(
      `tasks.register("join", Exec, (task) => {
        task.command("join", first, process.env.second!).inputs.files("*.txt");
        task.outputs.dir("dist");
      });`,
      'import { first } from "@lib/first";',
    ),
  });
  const run = (second) => box.succeeds("join --info", { env: { SECOND: second } });
  await run("a.txt");
  const again = await run("a.txt");
  expect(again.output).toContain("Reusing the cached configuration.");
  expect(outcomes(again)).toEqual({ ":join": "up-to-date" });
  await run("b.txt");
  expect(box.read("dist/deep/out.txt")).toBe("ab");
  box.write({ "lib/first.ts": 'export const first = "b.txt";' });
  await run("b.txt");
  expect(box.read("dist/deep/out.txt")).toBe("bb");
});

testOnWindows("an edited output file is kept under its path, with the drive as a folder", async () => {
  const box = windowsSandbox({
    ...{ "src/deep/a.txt": "a", "src/b.txt": "b", "settings.ts": "" },
    "build.ts": buildScript('tasks.register("sync", Sync, (task) => { task.from("src").into("out"); });'),
  });
  await box.succeeds("sync");
  box.write({ "out/deep/a.txt": "mine" }).remove("src/b.txt");
  const { output } = await box.succeeds("sync");
  expect(box.tree("out")).toEqual({ "deep/a.txt": "a" });
  expect(box.kept()).toEqual(["mine"]);
  const [, place] = /out\/deep\/a\.txt\. It is kept in C:\\(.*\\Z\\.*)/.exec(output) ?? expect.fail(output);
  expect(box.read(path.join(box.home, "..", ...place.split("\\"), "out/deep/a.txt"))).toBe("mine");
});

// No git for Windows is installed, so nothing is ignored, and an output file has to be declared.
testOnWindows("after init, observing in package mode sees a package's files and its dependencies'", async () => {
  const box = workspace("");
  box.write({ "turbo.json": JSON.stringify({ tasks: { build: { dependsOn: ["^build"], outputs: ["dist/**"] } } }) });
  box.remove("settings.ts");
  await box.succeeds("init");
  expect(await builds(box)).toEqual(["executed", "executed"]);
  expect(await builds(box)).toEqual(["up-to-date", "up-to-date"]);
  box.write({ "packages/lib/src/a.txt": "new " });
  expect(await builds(box)).toEqual(["executed", "executed"]);
  expect(box.read("packages/app/dist/deep/out.txt")).toBe("new app");
  const { output } = await box.succeeds("inputs :packages:app:build");
  expect(output).toContain("observed in package mode");
  expect(output).toContain("packages/app/src/  a.txt");
  expect(output).toContain("packages/app/dist/deep/  out.txt");
});

testOnWindows("without git, an observed task that writes undeclared files is never stale", async () => {
  const box = workspace('settings.observe("build");');
  await box.succeeds("build");
  await box.succeeds("build");
  box.remove("packages/app/dist");
  await box.succeeds("build");
  expect(box.read("packages/app/dist/deep/out.txt")).toBe("lib app");
  expect(box.kept()).toEqual([]);
});
