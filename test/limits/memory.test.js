import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { testIn } from "../observing/support.js";
import { buildScript, COMMAND, sandbox } from "../support/sandbox.js";

const MB = 1024 * 1024;
const SPY = `process.on("exit", () => require("fs").writeFileSync("peak", String(process.resourceUsage().maxRSS)));`;

/** Runs a build with its output thrown away, and returns its peak memory in megabytes. */
function peakOf(box, ...args) {
  const options = {
    cwd: box.dir,
    env: { ...process.env, ...box.env() },
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
  };
  const { status, stderr } = spawnSync(
    process.execPath,
    ["-e", `${SPY} process.argv.splice(1, 0, "tsbuild"); require(${JSON.stringify(COMMAND)});`, "--", ...args],
    options,
  );
  expect(status, stderr).toBe(0);
  return Number(box.read("peak")) / 1024;
}

test("two tasks that print 500 MB between them do not fill memory", () => {
  const box = sandbox({
    "build.ts": buildScript(
      `for (const name of ["a", "b"]) tasks.register(name, Exec, (task) => task.shell("yes ${"x".repeat(99)} | head -c ${250 * MB}"));`,
    ),
  });
  expect(peakOf(box, "a", "b", "--any-order", "--max-workers=2")).toBeLessThan(250);
});

test("a 400 MB template is filtered, stored and restored in under 250 MB", { timeout: 600_000 }, () => {
  const box = sandbox({
    "in/big": "",
    "build.ts": buildScript(`tasks.register("prep", Copy, (task) => {
      task.from("in").into("out").filter(replaceTokens({ host: "example" }));
      task.cacheable = true;
      task.doFirst(() => { if (process.argv.includes("--offline")) throw new Error("It should have been restored."); });
    });`),
  });
  const megabyte = Buffer.from(`${"é".repeat(508)} @host@\n`.repeat(1024));
  for (let count = 0; count < 400; count++) fs.appendFileSync(box.path("in/big"), megabyte);

  expect(peakOf(box, "prep")).toBeLessThan(250);
  box.remove("out");
  expect(peakOf(box, "prep", "--offline")).toBeLessThan(250);
  expect(fs.statSync(box.path("out/big")).size).toBe(400 * (MB + 1024));
});

testIn("trace")("a traced task that reads 100,000 files stays under 300 MB, also when it runs again", () => {
  const box = sandbox({
    "build.ts": buildScript(
      'tasks.register("read", Exec, (task) => { task.shell("grep -r 1 src | wc -l > out"); task.observed = true; });',
    ),
  });
  for (let folder = 0; folder < 500; folder++) {
    fs.mkdirSync(box.path(`src/${folder}`), { recursive: true });
    for (let file = 0; file < 200; file++) fs.writeFileSync(box.path(`src/${folder}/${file}.txt`), "");
  }
  expect(peakOf(box, "read")).toBeLessThan(300);
  expect(peakOf(box.write({ "src/0/0.txt": "1\n" }), "read")).toBeLessThan(300);
  expect(box.read("out")).toBe("1\n");
});
