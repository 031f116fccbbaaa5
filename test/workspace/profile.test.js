import { expect, test } from "vitest";
import { buildScript, sandbox } from "../support/sandbox.js";

const PAGE = ".tsbuild/profile/profile.html";
const TRACE = ".tsbuild/profile/trace.json";

const SCRIPT = buildScript(`
  tasks.register("copy", Copy, (task) => task.from("src").into("out"));
  tasks.register("off", (task) => { task.enabled = false; });
  tasks.register("slow", (task) => task.dependsOn("copy").doLast(() => new Promise((done) => setTimeout(done, 50))));
  tasks.register("all", (task) => task.dependsOn("slow", "off").doLast(() => {}));`);

const sectionOf = (page, heading) => page.split(`<h2>${heading}</h2>`)[1].split("<h2>")[0];

test("nothing is written without --profile", async () => {
  const box = sandbox({ "build.ts": SCRIPT, "src/a.txt": "a" });
  await box.succeeds("all");
  expect(box.exists(PAGE)).toBe(false);
});

test("the page has the phases, the critical path, outcomes and reasons, and loads nothing", async () => {
  const box = sandbox({ "build.ts": SCRIPT, "src/a.txt": "a" });
  await box.succeeds("all");
  const { stderr } = await box
    .write({ "src/a.txt": "b" })
    .succeeds("all --profile --no-parallel --no-configuration-cache");
  expect(stderr).toContain(box.path(PAGE));
  expect(stderr).toContain(box.path(TRACE));
  const page = box.read(PAGE);
  expect(sectionOf(page, "Phases")).toMatch(/start-up.*initialization.*execution/s);
  expect(sectionOf(page, "Critical path")).toMatch(/<li>:copy .*<li>:slow .*<li>:all /s);
  expect(sectionOf(page, "Timeline")).toMatch(/:copy.*SUCCESS.*\n.*src.a\.txt/);
  expect(sectionOf(page, "Timeline")).toMatch(/:off.*SKIPPED/);
  expect(page).not.toMatch(/<script|<link|\b(?:src|href)=|url\(|@import/);

  await box.succeeds("all --profile");
  expect(box.read(PAGE)).toMatch(/:copy.*UP-TO-DATE/);
});

test("the trace has a complete event for each task, in order, and none overlap in a lane", async () => {
  const box = sandbox({ "build.ts": SCRIPT, "src/a.txt": "a" });
  await box.succeeds("all --profile --max-workers=2");
  const { traceEvents } = JSON.parse(box.read(TRACE));
  const tasks = Object.fromEntries(traceEvents.filter(({ cat }) => cat === "task").map((each) => [each.name, each]));
  expect(Object.keys(tasks).sort()).toEqual([":all", ":copy", ":off", ":slow"]);
  expect(tasks[":off"].args.outcome).toBe("SKIPPED");
  expect(tasks[":all"].ts).toBeGreaterThan(tasks[":slow"].ts);
  const ends = new Map();
  for (const { ph, ts, dur, tid } of traceEvents.toSorted((a, b) => a.ts - b.ts)) {
    expect(ph).toBe("X");
    expect(dur).toBeGreaterThanOrEqual(0);
    // Starts and lengths are rounded separately.
    expect(ts + 1).toBeGreaterThanOrEqual(ends.get(tid) ?? 0);
    ends.set(tid, ts + dur);
  }
});

test("names, reasons and messages stay text, in a failed build too", async () => {
  const name = `<b title="x">it's&amp;`;
  const script = buildScript(`
    tasks.register(${JSON.stringify(name)}, (task) => {
      task.inputs.property("<u>value", project.property("value"));
      task.outputs.dir("out");
      task.doLast(() => { if (project.property("value") === "2") throw new Error("</pre><i>broken</i>"); });
    });`);
  const box = sandbox({ "build.ts": script });
  await box.succeeds([name, "-Pvalue=1"]);
  await box.fails([name, "-Pvalue=2", "--profile"]);
  const page = box.read(PAGE);
  expect(page).toContain("Build failed");
  expect(page).not.toMatch(/<[biu][ >]/);
  const text = page.replace(/<[^>]*>/g, "").replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  for (const each of [name, "<u>value", "</pre><i>broken</i>"]) expect(text).toContain(each);
  expect(JSON.parse(box.read(TRACE)).traceEvents.map((event) => event.name)).toContain(`:${name}`);
});

test("secrets are masked", async () => {
  const script = `tasks.register("a", (task) => task.doLast(() => { throw new Error(project.property("dbPassword")); }));`;
  const box = sandbox({ "build.ts": buildScript(script) });
  await box.fails("a --profile -PdbPassword=made-up-for-the-test");
  expect(box.read(PAGE) + box.read(TRACE)).not.toContain("made-up-for-the-test");
});

test("a build that fails before any task still gets a page", async () => {
  const box = sandbox({ "build.ts": buildScript('throw new Error("Too early.");') });
  await box.fails("a --profile");
  expect(box.read(PAGE)).toContain("Too early.");
});
