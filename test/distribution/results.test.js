import { beforeAll, expect } from "vitest";
import { outcomes } from "../support/sandbox.js";
import { hasTemporal, startAgent, testWithTemporal as test, useCluster } from "./cluster.js";

const SCRIPT = `
  const lib = add("lib", "cat lib.txt > out/lib; echo built lib", (task) => task.inputs.file("lib.txt"));
  const parts = ["a", "b", "c", "d"].map((name) =>
    add(name, "touch $MEET/part-" + name + "; until [ $(ls $MEET/part-* | wc -l) = 4 ]; do sleep 0.05; done; cat out/lib > out/" + name,
      (task) => task.dependsOn(lib)));
  tasks.register("all", Exec, (task) => task.shell("echo all >> ../ran").dependsOn(...parts));

  add("greet", "echo $WHO $LOUD > out/greet", (task) => {
    const loud = task.option("loud", { type: "boolean" });
    task.env({ WHO: () => project.property("who") }).env({ LOUD: () => String(loud()) });
  });
  const signed = add("signed", "echo $PW > out/signed", (task) => task.env({ PW: () => project.findProperty("dbPassword") }));
  add("afterSigned", "cp out/signed out/afterSigned", (task) => task.dependsOn(signed));
  add("late", "true", (task) => task.doLast(() => fs.writeFileSync("out/late", project.property("dbPassword"))));

  const plain = tasks.register("plain", Exec, (task) => task.shell("echo plain >> ../ran"));
  add("afterPlain", "touch out/afterPlain", (task) => task.dependsOn(plain));
  const copy = tasks.register("copy", Copy, (task) => task.from("lib.txt").into("copied"));
  add("afterCopy", "cp copied/lib.txt out/afterCopy", (task) => task.dependsOn(copy).finalizedBy(plain));
  const random = add("random", "echo $$ > out/random");
  add("afterRandom", "cp out/random out/afterRandom", (task) => task.dependsOn(random));

  add("broken", "echo report > out/broken; echo checking; echo wrong >&2; exit 3");
  add("edited", "cp mine.txt out/edited", (task) => task.inputs.file("mine.txt"));
  const observed = (name, line) => tasks.register(name, Exec, (task) => {
    task.shell(line);
    task.observed = task.cacheable = true;
  });
  observed("seen", "mkdir -p gen; cat lib.txt > gen/seen; echo saw it");
  observed("seenFailing", "mkdir -p gen; cat lib.txt > gen/failed; exit 4");
  observed("seenEdited", "grep -q edited mine.txt");`;

const FILES = { "lib.txt": "library", "mine.txt": "committed" };
const cluster = useCluster();
const machine = (files) => cluster.machine("results", SCRIPT, { ...FILES, ...files });
const agents = [];
const ranOnAgents = () => agents.flatMap((box) => box.ran()).sort();
const withoutTime = (text) => text.replace(/ in [\d.]+ ?m?s.*/, "");
const agentsIn = (box) =>
  Object.fromEntries(
    JSON.parse(box.read(".tsbuild/profile/trace.json")).traceEvents.flatMap(({ name, args }) =>
      args?.agent ? [[name, args.agent]] : [],
    ),
  );

beforeAll(async () => {
  if (!hasTemporal) return;
  agents.push(machine(), machine());
  await Promise.all(agents.map((box, index) => startAgent(box, `agent${index}`, "--max-workers=2")));
});

test("agents run cacheable tasks side by side, whatever the build's workers, and share a dependency", async () => {
  const box = machine();
  const result = await box.succeeds("all --distribute --max-workers=1 --profile");
  expect(new Set(Object.values(outcomes(result)))).toEqual(new Set(["SUCCESS"]));
  expect(result.stdout).toContain("> Task :lib\nbuilt lib\n");
  expect(result.stderr).not.toContain("Warning");
  expect(box.tree("out")).toEqual({ lib: "library", a: "library", b: "library", c: "library", d: "library" });
  expect([box.ran(), ranOnAgents()]).toEqual([["all"], ["a", "b", "c", "d", "lib"]]);
  expect(new Set(Object.values(agentsIn(box)))).toEqual(new Set(["agent0", "agent1"]));
  expect(box.read(".tsbuild/profile/profile.html")).toMatch(/:lib on agent\d/);
  expect(await box.outcome("a")).toBe("UP_TO_DATE");
});

test("agents get -P values and options, but secrets stay here and out of every payload", async () => {
  const box = machine();
  const result = await box.succeeds("greet --loud afterSigned late --distribute -Pwho=ada -PdbPassword=hunter2-secret");
  expect(result.stderr).toBe("");
  expect(box.tree("out")).toMatchObject({
    greet: "ada true\n",
    afterSigned: "hunter2-secret\n",
    late: "hunter2-secret",
  });
  // That an action reads a secret shows only once it has run.
  expect([box.ran().sort(), ranOnAgents()]).toEqual([
    ["afterSigned", "late", "signed"],
    ["greet", "late"],
  ]);

  const payloads = await cluster.withClient(async (client) => {
    const texts = [];
    for await (const { history } of client.workflow.list().intoHistories())
      texts.push(JSON.stringify(history.toJSON(), (key, value) => (key === "data" ? atob(value) : value)));
    return texts.join();
  });
  expect(payloads).toContain("ada");
  expect(payloads).not.toMatch(/hunter2|cache-token/);
});

test("no agent runs a command that is not cacheable, as a dependency or as a finalizer", async () => {
  const box = machine();
  const { stdout } = await box.succeeds("afterCopy afterPlain --distribute");
  expect(stdout).toContain("Tasks that depend on :plain, which is not cached, run here");
  expect([box.ran(), ranOnAgents()]).toEqual([["plain", "afterPlain"], ["afterCopy"]]);
  expect(box.read("out/afterCopy")).toBe("library");
});

test("a dependency that was built here without the remote cache is pushed for the agent", async () => {
  const box = machine();
  await box.succeeds("random --offline");
  expect((await box.succeeds("afterRandom --distribute")).stderr).toBe("");
  expect([box.ran(), ranOnAgents()]).toEqual([["random"], ["afterRandom"]]);
  expect(box.read("out/afterRandom")).toBe(box.read("out/random"));
});

test("a failure comes back as a local one would be, with its files, and is neither retried nor cached", async () => {
  const [box, alone] = [machine(), machine()];
  const [remote, local] = [await box.fails("broken --distribute"), await alone.fails("broken")];
  expect(withoutTime(remote.stderr)).toBe(withoutTime(local.stderr));
  expect(remote.stdout).toContain("checking\n");
  expect(box.tree("out")).toEqual({ broken: "report\n" });
  expect([box.ran(), alone.ran(), ranOnAgents()]).toEqual([[], ["broken"], ["broken"]]);
});

test("with other sources, the task runs here and a warning names them", async () => {
  const box = machine({ "mine.txt": "edited" });
  const { stderr } = await box.succeeds("edited --distribute --profile");
  expect(stderr).toMatch(/Warning: :edited runs here, because agent\d differs in input file mine.txt\./);
  expect([box.ran(), ranOnAgents(), box.read("out/edited"), agentsIn(box)]).toEqual([["edited"], [], "edited", {}]);
});

test("a task that the agent's checkout lacks runs here", async () => {
  const box = cluster.machine("results", 'add("novel", "touch out/novel");');
  expect((await box.succeeds("novel --distribute")).stderr).toMatch(/:novel runs here, because on agent\d .*novel/);
  expect(box.ran()).toEqual(["novel"]);
});

test.each([
  ["a task that is not cacheable", { task: ":plain" }],
  ["an option in place of a task", { task: "--version" }],
  ["one of tsbuild's own properties", { task: ":lib", properties: { "tsbuild.caching": "false" } }],
])("an agent refuses %s from the queue", async (name, fields) => {
  const { receipt } = await cluster.withClient(async ({ workflow }) => {
    await workflow.start("lease", { workflowId: `tsbuild-${name}`, taskQueue: "results" });
    const assignment = { build: name, inputs: "", options: {}, properties: {}, ...fields };
    return workflow.execute("task", { workflowId: name, taskQueue: "results", args: [assignment] });
  });
  expect([receipt.outcome, ranOnAgents()]).toEqual(["refused", []]);
});

test("observed tasks are distributed, and one that failed on other sources does not fail the build", async ({
  skip,
}) => {
  const box = machine({ "mine.txt": "edited" });
  const result = await box.fails("seen seenFailing seenEdited --distribute --continue --profile -i");
  if (result.output.includes("Observed in package mode")) skip("There is no tracer.");
  expect(outcomes(result)).toEqual({ ":seen": "SUCCESS", ":seenFailing": "FAILED", ":seenEdited": "SUCCESS" });
  expect(Object.keys(agentsIn(box)), result.output).toEqual([":seen", ":seenFailing"]);
  expect(result.stderr).toMatch(/:seenEdited runs here, because agent\d differs in mine.txt\./);
  expect(box.tree("gen")).toEqual({ seen: "library", failed: "library" });
  expect(await box.outcome("seen")).toBe("UP_TO_DATE");
});
