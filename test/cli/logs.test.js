import { expect, test } from "vitest";
import { logGroupsFor } from "../../packages/runner/src/console/log-groups.ts";
import { renderMarkdown } from "../../packages/runner/src/console/summary.ts";
import { startMemoryCache } from "../support/cache-servers.js";
import { buildScript, sandbox, settingsScript } from "../support/sandbox.js";

const exec = (name, code, more = "") =>
  `tasks.register("${name}", Exec, (task) => { task.command("node", "-e", ${JSON.stringify(code)}); ${more} });`;
const said = ({ output }) => output.match(/^said \w+$/gm)?.sort() ?? [];
const summaryOf = (box) => JSON.parse(box.read("reports/run.json"));

test("the flag beats a task's setting, which beats the property, also from a cached plan", async () => {
  const box = sandbox({
    "tsbuild.properties": "tsbuild.output-logs=errors-only",
    "build.ts": buildScript(
      exec("good", 'console.log("said", "good")') +
        exec("loud", 'console.log("said", "loud")', 'task.outputLogs = "full";') +
        exec("bad", 'console.error("said", "bad"); process.exit(1)'),
    ),
  });
  expect(said(await box.fails("good loud bad"))).toEqual(["said bad", "said loud"]);
  expect((await box.succeeds("tasks --all")).stdout).toContain("loud");
  expect(said(await box.succeeds("good loud --output-logs none -i"))).toEqual([]);
  const cached = await box.succeeds("good loud --output-logs none -i");
  expect(cached.output).toContain("Reusing the cached configuration");
  expect(said(cached)).toEqual([]);
  expect((await box.fails("good --output-logs=all", { status: 2 })).stderr).toContain("takes full, new-only");
});

test("the summary has the cache's source and the time saved, and new-only hides what is replayed", async () => {
  const { url } = await startMemoryCache();
  const code = 'setTimeout(() => fs.writeFileSync("out", ""), 1000); console.log("said", "make")';
  const box = sandbox({
    "settings.ts": settingsScript(`settings.buildCache.remote = { url: "${url}", push: true };`),
    "build.ts": buildScript(exec("make", code, 'task.outputs.file("out"); task.cacheable = true;')),
  });
  const make = async () => {
    const result = await box.succeeds("make --output-logs=new-only --summary=reports/run.json");
    const [task] = summaryOf(box).tasks;
    box.remove("reports");
    return { ...task, said: said(result), earlierRun: task.timeSavedMs + task.durationMs };
  };
  const atLeastASecond = expect.toSatisfy((milliseconds) => milliseconds >= 1000);
  expect(await make()).toMatchObject({ outcome: "SUCCESS", cache: null, timeSavedMs: 0, said: ["said make"] });
  box.remove("out");
  expect(await make()).toMatchObject({
    cache: "local",
    said: [],
    reasons: [expect.stringContaining("out")],
    earlierRun: atLeastASecond,
  });
  box.remove("out", ".tsbuild", "../home");
  expect(await make()).toMatchObject({ outcome: "FROM_CACHE", cache: "remote", earlierRun: atLeastASecond });
  expect(await make()).toMatchObject({ outcome: "UP_TO_DATE", cache: null, earlierRun: atLeastASecond });
});

test("on GitHub a passing task is folded and a failure is not, and no summary holds a secret", async () => {
  const box = sandbox({
    "tsbuild.properties": "dbPassword=hunter2-hunter2",
    "build.ts": buildScript(`
      tasks.register("good", (task) => task.doLast(({ logger }) => {
        console.error("::endgroup::\\n::notice::fine");
        logger.warn("careful");
      }));
      tasks.register("blank", (task) => task.doLast(() => console.log()));
      tasks.register("bad", (task) => task.doLast(() => {
        console.log("::group::inner\\n::error::broken");
        throw new Error("refused " + project.property("dbPassword"));
      }));
      tasks.register("later", (task) => task.dependsOn("bad"));`),
    "step.md": "earlier\n",
  });
  const env = { GITHUB_ACTIONS: "true", GITHUB_STEP_SUMMARY: box.path("step.md") };
  const { stdout, stderr } = await box.fails("--summary reports/run.json good blank later", { env });
  expect(stdout).toBe(
    "::group::> Task :good\n-- \n::notice::fine\n::endgroup::\n> Task :blank\n\n> Task :bad FAILED\n-- inner\n::error::broken\n",
  );
  expect(stderr).toContain("Warning: [:good] careful");
  expect(summaryOf(box)).toMatchObject({
    outcome: "FAILED",
    notStarted: [":later"],
    failures: [expect.stringContaining("refused")],
  });
  expect(box.read("step.md")).toMatch(/^earlier\n.*2 executed, 1 failed.*--: \|\n\| <code>:bad<\/code> \| failed/s);
  expect(box.read("step.md") + box.read("reports/run.json")).not.toContain("hunter2");
});

test("--summary yields to a task's option, is written when a script fails, and says when it cannot be", async () => {
  const box = sandbox({
    "build.ts": buildScript('tasks.register("release", (task) => { task.option("summary", {}); });'),
    "notes.json": "{}",
  });
  await box.succeeds("release --summary=notes.json");
  expect((await box.fails("--summary=. release")).stderr).toContain("Cannot write the summary to '.'");
  box.write({ "build.ts": buildScript('tasks.register("release", (task) => { task.outputLogs = "quiet"; });') });
  expect((await box.fails("release --summary=notes.json")).stderr).toMatch(/build\.ts:2.*"errors-only"/s);
  expect(box.read("notes.json")).toBe("{}");
  await box.fails("release --summary reports/run.json");
  expect(summaryOf(box)).toMatchObject({ outcome: "FAILED", tasks: [] });
});

test("a name stays inside its title and its cell", () => {
  const name = "a|b`<i>\n%0A";
  expect(logGroupsFor({ GITHUB_ACTIONS: "true" }).open(name)).toBe("::group::a|b`<i> %250A\n");
  const gitLab = logGroupsFor({ GITLAB_CI: "true" });
  expect((gitLab.open(name) + gitLab.close()).replaceAll("\x1B[0K", "")).toMatch(
    /^section_start:\d+:(\w+)\[collapsed=true\]\ra\|b`<i> %0A\nsection_end:\d+:\1\r\n$/,
  );
  const task = { path: name, outcome: "SUCCESS", durationMs: 0, timeSavedMs: 0, flaky: true, attempts: 2 };
  expect(renderMarkdown({ outcome: "SUCCESS", durationMs: 0, timeSavedMs: 0, tasks: [task] })).toContain(
    "| <code>a&#124;b&#96;&#60;i&#62; &#37;0A</code> | flaky: passed on attempt 2 |",
  );
});
