import { expect, test } from "vitest";
import { buildScript, sandbox, settingsScript } from "../support/sandbox.js";

const shop = () =>
  sandbox({
    "settings.ts": settingsScript('settings.rootProject.name = "shop"; settings.include("app", "libs:core");'),
    "libs/core/build.ts": buildScript('tasks.register("jar", (task) => task.doLast(() => console.log("ran")));'),
    "app/build.ts": buildScript(`
      tasks.register("report");
      tasks.register("compile", (task) => task.dependsOn(":libs:core:jar"));
      tasks.register("build", (task) => {
        Object.assign(task, { group: "build", description: "Builds it." }).dependsOn("compile", ":libs:core:jar").finalizedBy("report");
        task.option("mode", { choices: ["fast", "small"], default: "fast", description: "What for." });
      });`),
  });
const report = async (args) => (await shop().succeeds(`-q ${args}`)).stdout;

test("a bare command runs help, also outside any build, and writes nothing there", async () => {
  const box = sandbox();
  expect((await box.succeeds("")).stdout).toContain("tsbuild tasks");
  expect((await box.fails("build")).stderr).toContain("run 'tsbuild init'");
  expect(box.tree(".")).toEqual({});
});

test("help --task describes a task and its options", async () => {
  expect(await report("help --task build")).toMatch(
    /^:app:build\n.*Builds it\.[\s\S]*--mode <fast\|small> +What for\. Default: fast\./,
  );
});

test("tasks lists by group, and --all by path", async () => {
  const brief = await report("tasks");
  expect(brief).toContain("Build tasks\n  build  Builds it.\n");
  expect(brief).not.toContain("compile");
  expect(await report("tasks --all")).toContain("Other tasks\n  app:compile\n  app:report\n  libs:core:jar\n");
});

test("projects draws the tree", async () => {
  expect(await report("projects")).toBe(
    "Root project 'shop'\n├── Project ':app'\n└── Project ':libs'\n    └── Project ':libs:core'\n",
  );
});

test("graph draws what a selection would run, and runs none of it", async () => {
  expect(await report("graph build")).toBe(
    ":app:build  [finalizedBy :app:report]\n├── :app:compile\n│   └── :libs:core:jar\n├── :libs:core:jar\n└── :app:report\n",
  );
  expect(await report("graph --format dot compile")).toContain('":app:compile" -> ":libs:core:jar";');
  expect(await report("graph compile --format=mermaid")).toBe(
    'flowchart TD\n  t0[":libs:core:jar"]\n  t1[":app:compile"]\n  t1 --> t0\n',
  );
  const { tasks } = JSON.parse((await shop().succeeds("graph build --mode small -x compile --json")).stdout);
  expect(tasks.map(({ path, dependsOn }) => [path, dependsOn])).toEqual([
    [":libs:core:jar", []],
    [":app:build", [":libs:core:jar"]],
    [":app:report", []],
  ]);
});
