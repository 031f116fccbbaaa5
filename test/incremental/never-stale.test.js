import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { identityOf } from "../../packages/runner/src/system/processes/process-table.ts";
import { buildScript, sandbox, until, WITH_PLUGIN } from "../support/sandbox.js";

const script = (banner) =>
  buildScript(
    `const suffix = project.findProperty("suffix");
    const prep = tasks.register("prep", Copy, (task) => { task.from("in").into("out/config").filter(replaceTokens(project.filterTokens)); task.cacheable = true; });
    const split = tasks.register("split", Exec, (task) => {
      task.shell("for file in out/config/*; do cp $file out/split/$(basename $file)-$(wc -c < $file); sleep \${PAUSE:-0}; done").dependsOn(prep).passEnv("PAUSE");
      task.outputs.dir("out/split");
      task.cacheable = true;
    });
    const summary = tasks.register("summary", (task) => {
      task.inputs.files(split);
      task.outputs.dir("out/summary");
      task.cacheable = true;
      task.doLast(() => {
        const names = fs.readdirSync(project.file("out/split"));
        fs.writeFileSync(project.file("out/summary/" + names.length), [${JSON.stringify(banner)}, helper, suffix, names.length > 1 && project.findProperty("b"), ...names].join());
      });
    });
    tasks.register("all", Zip, (task) => { task.from(summary, prep).archive("out/all.zip"); task.cacheable = true; });`,
    'import helper from "./helper.ts";',
  );

const create = () =>
  sandbox({ "settings.ts": WITH_PLUGIN, "build.ts": script("0"), "helper.ts": "export default 0;", "in/fixed": "@a@" });

async function cleanResultOf(box, args = "") {
  const clean = sandbox();
  fs.cpSync(box.dir, clean.dir, {
    recursive: true,
    filter: (file) => !/[\\/](out|tasks-1|configurations-1)$/.test(file),
  });
  await clean.succeeds(`all --no-build-cache ${args}`);
  return clean.tree("out");
}

test.each(["--configuration-cache", "--no-configuration-cache"])(
  "after any edits, a build with %s leaves the files of a clean one",
  {
    timeout: 600_000,
  },
  async (flag) => {
    const value = fc.constantFrom("0", "1", "22");
    const product = (box, pick) =>
      `out/${Object.keys(box.tree("out")).at(pick % Object.keys(box.tree("out")).length) ?? "all.zip"}`;
    const edit = fc.oneof(
      fc.tuple(fc.constantFrom("x", "y"), fc.constantFrom("@a@", "@b@", "plain")).map(
        ([name, text]) =>
          (box) =>
            box.write({ [`in/${name}`]: text }),
      ),
      fc.constantFrom("x", "y").map((name) => (box) => box.remove(`in/${name}`)),
      fc.dictionary(fc.constantFrom("a", "b", "suffix"), value).map(
        (values) => (box) =>
          box.write({
            "tsbuild-local.properties": Object.entries(values)
              .map((pair) => pair.join("="))
              .join("\n"),
          }),
      ),
      value.map((banner) => (box) => box.write({ "build.ts": script(banner) })),
      value.map((number) => (box) => box.write({ "helper.ts": `export default ${number};` })),
      fc.nat().map((pick) => (box) => box.write({ [product(box, pick)]: "tampered" })),
      fc.nat().map((pick) => (box) => box.remove(product(box, pick))),
      fc.constant((box) => box.remove("out")),
    );
    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.array(edit, { minLength: 1, maxLength: 2 }), { minLength: 10, maxLength: 10 }),
        async (rounds) => {
          const box = create();
          await box.succeeds(`all ${flag}`);
          for (const edits of rounds) {
            for (const apply of edits) apply(box);
            for (const { outcome } of (await box.succeeds(`all ${flag}`)).tasks) seen.add(outcome);
            expect(box.tree("out")).toEqual(await cleanResultOf(box));
          }
        },
      ),
      { seed: flag.length, numRuns: Number(process.env.ROUNDS ?? 1), endOnFailure: true },
    );
    expect([...seen].sort()).toEqual(["FROM_CACHE", "SUCCESS", "UP_TO_DATE"]);
  },
);

test("after a build is killed at any moment, the next one is right", { timeout: 600_000 }, async () => {
  const box = create().write(
    Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`in/t${index}`, "@a@".repeat(2000)])),
  );
  const expected = { 1: await cleanResultOf(box, "-Pa=1"), 22: await cleanResultOf(box, "-Pa=22") };
  await box.succeeds("all -Pa=1");
  let killed = 0;
  for (const [round, delay] of fc.sample(fc.integer({ min: 0, max: 250 }), { seed: 8, numRuns: 14 }).entries()) {
    const build = box.start(`all -Pa=${"3".repeat(round + 3)}`, { env: { PAUSE: "0.002" } });
    await until(
      () =>
        fs.readdirSync(box.path(".tsbuild/locks")).some((name) => /^\d+(-\d+)?$/.test(name)) ||
        build.child.exitCode !== null,
    );
    await new Promise((resolve) => setTimeout(resolve, delay));
    build.child.kill("SIGKILL");
    if ((await build.exit) === "SIGKILL") killed++;
    const a = round % 2 === 0 ? 22 : 1;
    await box.succeeds(`all -Pa=${a} ${round % 3 === 0 ? "--no-build-cache" : ""}`);
    expect(box.tree("out"), `killed after ${delay} ms`).toEqual(expected[a]);
  }
  expect(killed).toBeGreaterThan(3);
});

test.runIf(process.platform === "linux")(
  "a command dies with a build that is killed just as it starts it",
  async () => {
    const box = sandbox({
      "build.ts": buildScript('tasks.register("a", Exec, (task) => task.command("sleep", "100"));'),
      "die.cjs": `const processes = require("child_process"), { spawn } = processes;
      processes.spawn = (program, ...rest) => {
        const child = spawn(program, ...rest);
        if (program !== "sleep") return child;
        require("fs").writeFileSync("pid", String(child.pid));
        process.kill(process.pid, "SIGKILL");
      };`,
    });
    expect(await box.start("a", { nodeArgs: ["-r", "./die.cjs"] }).exit).toBe("SIGKILL");
    await until(() => fs.readdirSync(box.path(".tsbuild/locks")).some((name) => name.endsWith(".killed")));
    await expect.poll(() => identityOf(Number(box.read("pid"))), { timeout: 10_000 }).toBeUndefined();
  },
);
