import fs from "node:fs";
import http from "node:http";
import { describe, expect, onTestFinished } from "vitest";
import { buildScript, outcomes, sandbox, until } from "../support/sandbox.js";
import { SHARED, testIn, workspace } from "./support.js";

const twice = async (box, args = "build", options = {}) => [
  await box.outcome(args, options),
  await box.outcome(args, options),
];
const RAN_ONCE = ["SUCCESS", "UP_TO_DATE"];
const MIRROR = "echo made; mkdir -p dist && cp src/* dist/";

describe("a trace", () => {
  const test = testIn("trace");
  const one = (build, files) => workspace("trace", { a: { build } }, { "a/src/x": "1", ...files });

  test("counts a dependency's result only as far as it was read", async () => {
    const packages = {
      a: { build: "mkdir -p dist; cat ../b/dist/*.api > dist/x", dependencies: { b: "*" } },
      b: { build: MIRROR },
    };
    const box = workspace("trace", packages, { "b/src/x.api": "1", "b/src/body": "1" });
    await box.succeeds("build");
    expect(outcomes(await box.write({ "b/src/body": "2" }).succeeds("build"))).toEqual({
      ":b:build": "SUCCESS",
      ":a:build": "UP_TO_DATE",
    });
    await box.write({ "b/src/y.api": "2" }).succeeds("build");
    expect(box.read("a/dist/x")).toBe("12");
  });

  test("leaves another task's dist out of a listing, but not what that task generates among the sources", async () => {
    const box = workspace(
      "trace",
      { a: { lint: "ls . src", build: MIRROR, gen: "echo 1 > src/generated" } },
      { "a/src/x": "1" },
    );
    await box.succeeds("lint build");
    expect(await box.outcome("lint")).toBe("UP_TO_DATE");
    expect(await box.outcome("gen lint")).toBe("SUCCESS");
  });

  test("counts links, missing files, deleted files and the git repository", async () => {
    const box = one("cat link/x; cat local 2>/dev/null; rm -f junk; git log -1", { "a/other/x": "1", "a/junk": "" });
    box.link("a/link", "src");
    await box.succeeds("build");
    const edits = [
      () => box.remove("a/link") ?? box.link("a/link", "other"),
      () => box.write({ "a/local": "" }),
      () => box.write({ "a/junk": "" }),
      () => box.commitAll(),
    ];
    for (const edit of edits) {
      edit();
      expect(await twice(box), String(edit)).toEqual(RAN_ONCE);
    }
  });

  test("tells a file that was saved during the run from an output file", async () => {
    const box = one("mkdir -p dist; cp src/x dist; until [ -e dist/mine ]; do sleep 0.01; done");
    const build = box.start("build");
    await until(() => box.exists("a/dist/x"));
    box.write({ "a/dist/mine": "mine" });
    await build.exit;
    await box.write({ "a/src/x": "2" }).succeeds("build");
    expect(box.tree("a/dist")).toEqual({ mine: "mine", x: "2" });
  });

  test.each([
    ["it left a process running", () => "sleep 2 > /dev/null 2>&1 &"],
    ["which is outside the build", () => "echo more >> ../../outside"],
    ["which it did not start", (port) => `node -e 'fetch("http://127.0.0.1:${port}")'`],
  ])("is no success if %s", async (why, line) => {
    const server = http.createServer((_, response) => response.end());
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    onTestFinished(() => server.close());
    const box = one(line(server.address().port), { "../outside": "" });
    expect(await twice(box)).toEqual(["SUCCESS", "SUCCESS"]);
    expect((await box.succeeds("inputs build")).stdout).toMatch(new RegExp(`No success is recorded, because .*${why}`));
  });

  test("is a success if the task ignores the connection, until it no longer does", async () => {
    const server = http.createServer((_, response) => response.end());
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    onTestFinished(() => server.close());
    const { port } = server.address();
    const ignoring = (address) => ({
      "a/build.ts": buildScript(`tasks.named("build", (task) => task.ignoreConnections("${address}"));`),
    });
    const box = one(`cat src/x; node -e 'fetch("http://localhost:${port}")'`, ignoring(`localhost:${port}`));
    await box.succeeds("build");
    box.write({ "a/src/x": "edited" });
    expect(await twice(box)).toEqual(["SUCCESS", "UP_TO_DATE"]);
    expect(await box.write(ignoring("localhost:1")).outcome("build")).toBe("SUCCESS");
    expect((await box.succeeds("inputs build")).stdout).toContain(`task.ignoreConnections("127.0.0.1:${port}")`);
    expect((await box.write(ignoring("https://a.test")).fails("build")).output).toMatch(/build\.ts:2.*no scheme/s);
  });

  test("tells --affected of what a task reads outside its package", async () => {
    const box = workspace("trace", { a: { test: "cat ../shared/*" }, b: { test: "true" } }, { "shared/x": "1" });
    await box.succeeds("test");
    box.write({ "shared/y": "2" });
    expect(outcomes(await box.succeeds("test --affected"))).toEqual({ ":a:test": "SUCCESS" });
  });

  test("is shared although a package manager's shim holds the checkout's path", async () => {
    const box = workspace("trace", { a: { build: "tool" } }, {}, SHARED);
    fs.cpSync(box.dir, box.path("../copy"), { recursive: true });
    const seen = [];
    for (const cwd of [".", "../copy"]) {
      box.write({ [`${cwd}/node_modules/.bin/tool`]: `#!/bin/sh\nexport NODE_PATH=${box.path(cwd)}/node_modules\n` });
      fs.chmodSync(box.path(`${cwd}/node_modules/.bin/tool`), 0o755);
      seen.push(await box.outcome("build", { cwd }));
    }
    expect(seen).toEqual(["SUCCESS", "FROM_CACHE"]);
  });

  test("is listed by tsbuild inputs", async () => {
    const box = one(`cat local 2>/dev/null; ${MIRROR}`);
    await box.succeeds("build");
    const [report] = JSON.parse((await box.succeeds("inputs --json a:build")).stdout);
    expect(report).toMatchObject({
      task: ":a:build",
      observed: "trace",
      problem: null,
      listed: ["a/src"],
      wrote: ["a/dist/x"],
    });
    expect([report.read[0], report.missed]).toEqual(["a/src/x", expect.arrayContaining(["a/local"])]);
    expect((await box.succeeds("inputs build")).stdout).toContain("  wrote (1)\n    a/dist/  x\n");
  });

  test("changes no message about a program that is missing", async () => {
    const box = sandbox({
      "build.ts": buildScript(
        'tasks.register("a", Exec, (task) => { task.command("absent-program").observed = true; });',
      ),
    });
    expect((await box.fails("a")).stderr).toContain("The program 'absent-program' was not found.");
  });

  test("cannot be had inside another, where auto observes in package mode and trace is an error", async () => {
    const box = workspace("auto", { a: { build: MIRROR } }, { "a/src/x": "1" });
    await box.succeeds("build");
    const nested = (flags) =>
      `tasks.register("t${flags.length}", Exec, (task) => { task.command(process.execPath, process.argv[1], "-p", "../project", "build", ...${JSON.stringify(flags)}).observed = true; });`;
    box.write({
      "a/src/x": "2",
      "../outer/build.ts": buildScript(nested(["-i"]) + nested(["--rerun-tasks", "-Ptsbuild.observe.mode=trace"])),
    });
    expect((await box.succeeds("t1", { cwd: "../outer" })).stdout).toContain(
      "Observed in package mode, because tsbuild is itself being traced.",
    );
    expect(box.read("a/dist/x")).toBe("2");
    expect((await box.fails("t2", { cwd: "../outer" })).output).toContain("tsbuild.observe.mode is 'trace', but");
  });
});
