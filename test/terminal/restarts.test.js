import { expect, test } from "vitest";
import { buildScript, sandbox, until, WITH_PLUGIN } from "../support/sandbox.js";
import { isAlive, watching } from "../workspace/support.js";

const script = ({ web = "", more = "" } = {}) =>
  buildScript(`
    const service = (name, configure) => tasks.register(name, Service, (task) => {
      task.shell("echo $$ >> " + name + ".pids; echo up; exec cat").readyWhen({ output: /up/ }).inputs.file(name + ".txt");
      configure(task);
    });
    tasks.register("gen", Exec, (task) => { task.shell("cut -c1 gen.txt > made"); task.inputs.file("gen.txt"); task.outputs.file("made"); });
    tasks.register("migrate", Exec, (task) => task.command("true").inputs.file("schema.txt"));
    tasks.register("check", Exec, (task) => task.shell("grep -q good check.txt").inputs.file("check.txt"));
    service("db", (task) => task.dependsOn("migrate"));
    service("api", (task) => task.dependsOn("db", "gen"));
    service("web", (task) => { ${web} });
    tasks.register("dev", (task) => task.dependsOn("api", "web"));
    ${more}`);

async function developing(build = script(), files = {}) {
  const inputs = Object.fromEntries(
    ["db", "api", "web", "gen", "schema", "check"].map((name) => [`${name}.txt`, "good"]),
  );
  const box = sandbox({ "build.ts": build, ...inputs, ...files });
  const watch = await watching(box, "check dev");
  const pids = () => ["db", "api", "web"].map((name) => [name, box.read(`${name}.pids`).trim().split("\n").at(-1)]);
  /** What became of the services that a change did not leave alone. */
  const effectOf = async (change) => {
    const before = new Map(pids());
    const wereUp = pids().filter(([, pid]) => isAlive(pid));
    await watch.after(() => box.write(change));
    const stopped = wereUp.filter(([name, pid]) => new Map(pids()).get(name) === pid && !isAlive(pid));
    const started = pids().filter(([name, pid]) => pid !== before.get(name));
    return [...stopped.map(([name]) => `${name} stopped`), ...started.map(([name]) => `${name} started`)];
  };
  return { box, watch, effectOf, pids };
}

test("a service restarts for its own inputs, and for what it depends on", async () => {
  const { effectOf } = await developing();
  expect(await effectOf({ "check.txt": "good again" })).toEqual([]);
  expect(await effectOf({ "web.txt": "new" })).toEqual(["web started"]);
  expect(await effectOf({ "gen.txt": "gives the same result" })).toEqual([]);
  expect(await effectOf({ "gen.txt": "another result" })).toEqual(["api started"]);
  expect(await effectOf({ "db.txt": "new" })).toEqual(["db started", "api started"]);
  expect(await effectOf({ "schema.txt": "new" })).toEqual(["db started", "api started"]);
});

test("a service follows its definition, and outlasts a failed task and a broken script", async () => {
  const { effectOf, watch, pids } = await developing();
  expect(await effectOf({ "check.txt": "bad" })).toEqual([]);
  expect(await effectOf({ "build.ts": "const = ;" })).toEqual([]);
  expect(watch.count("BUILD FAILED")).toBe(2);
  expect(await effectOf({ "build.ts": script({ more: "// A remark." }), "check.txt": "good" })).toEqual([]);
  expect(await effectOf({ "build.ts": script({ web: 'task.env({ A: "1" });' }) })).toEqual(["web started"]);
  expect(await effectOf({ "build.ts": script({ web: "task.enabled = false;" }) })).toEqual(["web stopped"]);
  expect(await effectOf({ "build.ts": script().replace('"api", "web"', '"db", "web"') })).toEqual([
    "api stopped",
    "web started",
  ]);
  watch.child.kill("SIGKILL");
  await until(() => !pids().some(([, pid]) => isAlive(pid)));
});

test("a service's first actions run only when it starts, and it restarts for what they read", async () => {
  const web = 'task.doFirst(() => fs.appendFileSync("ports", project.property("port")));';
  const { effectOf, box } = await developing(script({ web }), {
    "settings.ts": WITH_PLUGIN,
    "tsbuild.properties": "port=1",
  });
  expect(await effectOf({ "tsbuild.properties": "port=1\nother=2" })).toEqual([]);
  expect(await effectOf({ "tsbuild.properties": "port=2" })).toEqual(["web started"]);
  expect(box.read("ports")).toBe("12");
});

test("a service's secrets stay masked after its build has ended", async () => {
  const web = `task.env({ WORD: project.property("password") })
    .shell('echo $$ > web.pids; echo up; until [ -e go ]; do sleep 0.02; done; echo "<$WORD>"; exec cat');`;
  const files = { "settings.ts": WITH_PLUGIN, "tsbuild.properties": "password=hunter2-long" };
  const { box, watch } = await developing(script({ web }), files);
  box.write({ go: "" });
  await watch.waitFor("[:web] <******>");
});
