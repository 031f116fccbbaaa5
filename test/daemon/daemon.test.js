import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { testIn, workspace } from "../observing/support.js";
import { buildScript, outcomes, sandbox, until } from "../support/sandbox.js";

const USED = "Only what the daemon saw change is checked.";

const pidOf = async (box) => Number(/^ *(\d+)/m.exec((await box.succeeds("--status")).stdout)?.[1]);

function hasEnded(pid) {
  try {
    return /\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return true;
  }
}

const JOIN = buildScript(`
  const join = (name, from) => tasks.register(name, Exec, (task) => {
    task.shell("cat " + from + "/* > out/" + name + "/all && printf %s \\"$SUFFIX\\" >> out/" + name + "/all");
    task.inputs.files(from + "/**");
    task.inputs.env("SUFFIX");
    task.outputs.dir("out/" + name);
    if (name === "second") task.dependsOn("first");
  });
  join("first", "src"); join("second", "out/first"); join("linked", "link");
  tasks.register("all", (task) => task.dependsOn("second", "linked"));`);

// A daemon ends by itself once its sandbox is removed.
describe.runIf(process.platform === "linux")("the daemon", () => {
  test("spares the check of untouched tasks, and misses no reason to run one", async () => {
    const box = sandbox({ "build.ts": JOIN, "src/a": "1", "../outside/a": "1" });
    box.link("link", "../outside");
    const build = (options) => box.succeeds("all --daemon -i --no-build-cache", options);
    await build();
    await build();
    expect(fs.statSync(path.join(box.home, "daemons")).mode & 0o777).toBe(0o700);

    // The manual says that this write is not seen, which shows that the task was not checked.
    fs.linkSync(box.path("src/a"), box.path("../hard"));
    box.write({ "../hard": "2", "../outside/a": "2" });
    const quick = await build();
    expect(quick.output).toContain(USED);
    expect(outcomes(quick)).toMatchObject({ ":first": "UP_TO_DATE", ":linked": "SUCCESS" });

    box.write({ "src/a": "3" });
    expect((await build()).output).toContain(USED);
    expect(box.read("out/second/all")).toBe("3");

    await build();
    expect(outcomes(await build({ env: { SUFFIX: "!" } }))[":first"]).toBe("SUCCESS");
    await build({ env: { SUFFIX: "!" } });
    box.remove(".tsbuild/tasks-1");
    const forgotten = await build({ env: { SUFFIX: "!" } });
    expect(forgotten.output).toContain("another build has changed the tasks' records");
    expect(outcomes(forgotten)[":first"]).toBe("SUCCESS");

    box.write({ "build.ts": JOIN.replace('"src"', '"link"') });
    await build();
    expect(box.read("out/second/all")).toBe("2");

    const pid = await pidOf(box);
    expect(fs.readFileSync(`/proc/${pid}/environ`, "utf8")).toBe("");
    expect((await box.succeeds("--stop")).stdout).toBe("Stopped 1 daemon.\n");
    await until(() => hasEnded(pid));
  });

  test("yields to a task's option, and ends when idle or when its checkout is deleted", async () => {
    const box = sandbox({
      "build.ts": buildScript(`tasks.register("serve", (task) => { task.option("daemon", { type: "boolean" }); });`),
    });
    await box.succeeds("serve --daemon");
    expect(box.exists("../home/daemons")).toBe(false);
    await box.succeeds("serve -Dtsbuild.daemon=true -Dtsbuild.daemon.idletimeout=1");
    await until(() => fs.readdirSync(box.path("../home/daemons")).length === 0);

    await box.succeeds("--daemon serve");
    const pid = await pidOf(box);
    expect(hasEnded(pid)).toBe(false);
    box.remove(".");
    await until(() => hasEnded(pid));
  });

  testIn("trace")("after any changes the build equals a clean one", { timeout: 600_000 }, async () => {
    const join = (from) => ({ build: `mkdir -p dist && cat ${from} > dist/all` });
    const box = workspace(
      "trace",
      {
        a: join("src/*"),
        b: { ...join("src/* node_modules/a/dist/all ../node_modules/c/x"), dependencies: { a: "*" } },
      },
      { "a/src/x": "a", "b/src/x": "b", "node_modules/c/x": "c", "tsbuild.properties": "tsbuild.daemon=true" },
    );
    box.link("b/node_modules/a", "../../a");
    box.commitAll().git("branch", "other");
    const rename = (from, to) => fs.renameSync(box.path(from), box.path(to));
    const changes = {
      edit: (name, text) => box.write({ [`${name}/src/x`]: text }),
      add: (name, text) => box.write({ [`${name}/src/${text}`]: text }),
      removeOutput: (name) => box.remove(`${name}/dist`),
      swap: () => [rename("a/src", "aside"), rename("b/src", "a/src"), rename("aside", "b/src")],
      switchBranch: () => box.commitAll().git("checkout", box.git("branch").includes("* main") ? "other" : "main"),
      install: (_, text) => box.remove("node_modules").write({ "node_modules/c/x": text }),
      async buildWithout(name, text) {
        const before = box.read(`${name}/src/x`);
        await changes.edit(name, text).succeeds("build --no-daemon");
        changes.edit(name, before);
      },
      kill: async () => process.kill(await pidOf(box), "SIGKILL"),
    };
    const sources = (name) => Object.values(box.tree(`${name}/src`)).join("");

    await box.succeeds("build");
    await box.succeeds("build");
    const names = Object.keys(changes);
    const order = fc.shuffledSubarray(names, { minLength: names.length });
    const seed = Number(process.env.SEED ?? 1);
    const steps = fc.sample(order, { seed, numRuns: Number(process.env.ROUNDS ?? 1) }).flat();
    const packages = fc.sample(fc.constantFrom("a", "b"), { seed, numRuns: steps.length });
    let used = 0;
    for (const [index, step] of steps.entries()) {
      await changes[step](packages[index], `${index}`);
      const { output } = await box.succeeds("build -i");
      if (output.includes(USED)) used++;
      const expected = [sources("a"), sources("b") + sources("a") + box.read("node_modules/c/x")];
      expect([box.read("a/dist/all"), box.read("b/dist/all")], `${step}\n${output}`).toEqual(expected);
      // Only a task that has been found up to date can be skipped unchecked.
      expect(Object.values(outcomes(await box.succeeds("build")))).toEqual(["UP_TO_DATE", "UP_TO_DATE"]);
    }
    expect(used).toBeGreaterThan(steps.length / 4);
  });
});
