import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { buildScript, sandbox, started } from "../support/sandbox.js";
import { outputOf } from "./tools.js";

const FILES = {
  "in/a.txt": "version @v@",
  "in/.hidden": "dot",
  "in/empty.txt": "",
  "in/bin/run.sh": "#!/bin/sh\n",
  "in/grüße.txt": "unicode",
  [`in/${"long/".repeat(25)}${"n".repeat(110)}.txt`]: "long",
};

describe.each([
  ["Zip", "out.zip", ["unzip", ["-q", "out.zip", "-d", "unpacked"]]],
  ["Tar", "out.tar", ["tar", ["-xf", "out.tar", "-C", "unpacked"]]],
  ["Tar", "out.tgz", ["tar", ["-xzf", "out.tgz", "-C", "unpacked"]]],
])("%s to %s", (type, file, [program, args]) => {
  const build = (chain, files = FILES, before = "") =>
    sandbox({
      ...files,
      "build.ts": buildScript(`${before} tasks.register("pack", ${type}, (task) => task.archive("${file}")${chain});`),
    });

  async function unpack(box) {
    fs.mkdirSync(box.path("unpacked"));
    await outputOf(box, program, args);
    return box.tree("unpacked");
  }

  test(`the system's ${program} restores names, bytes, empty folders and the executable bit`, async () => {
    const binary = Buffer.from(Array.from({ length: 200_000 }, (_, index) => (index * index) % 251));
    const box = build('.from("in")', { ...FILES, "in/data.bin": binary });
    fs.chmodSync(box.path("in/bin/run.sh"), 0o755);
    fs.mkdirSync(box.path("in/logs"));
    await box.succeeds("pack");
    expect(await unpack(box)).toEqual(box.tree("in"));
    expect(box.read("unpacked/data.bin", null).equals(binary)).toBe(true);
    expect(box.exists("unpacked/logs")).toBe(true);
    const isExecutable = (name) => (fs.statSync(box.path(name)).mode & 0o100) !== 0;
    expect(["unpacked/bin/run.sh", "unpacked/a.txt"].map(isExecutable)).toEqual([true, false]);
  });

  test("the bytes do not depend on the folder, times, order of creation, modes or time zone", async () => {
    const first = build('.from("in")');
    const second = build('.from("in")', Object.fromEntries(Object.entries(FILES).reverse()));
    for (const name of Object.keys(FILES)) fs.utimesSync(second.path(name), 1e9, 1e9);
    fs.chmodSync(second.path("in/a.txt"), 0o600);
    await first.succeeds("pack", { env: { TZ: "America/Los_Angeles" } });
    await second.succeeds("pack", { env: { TZ: "Asia/Tokyo" } });
    expect(second.read(file, "hex")).toBe(first.read(file, "hex"));
  });

  test("it takes another task's outputs, and selects, renames and filters them", async () => {
    const box = build(
      '.from(prep).include("*.txt").exclude("empty.txt", "gr*").into("app").rename((name) => "new-" + name).filter(replaceTokens({ v: "1.2.3" }))',
      { ...FILES, "staged/by-hand.txt": "" },
      'const prep = tasks.register("prep", Copy, (task) => task.from("in").into("staged"));',
    );
    expect(started(await box.succeeds("pack"))).toEqual([":prep", ":pack"]);
    expect(await unpack(box)).toEqual({ "app/new-a.txt": "version 1.2.3" });
  });

  test("it is up to date until a file changes, and with no files is NO-SOURCE and goes", async () => {
    const box = build('.from("in")', { "in/a.txt": "one" });
    await box.succeeds("pack");
    expect(await box.outcome("pack")).toBe("UP_TO_DATE");
    await box.write({ "in/a.txt": "two" }).succeeds("pack");
    expect(await unpack(box)).toEqual({ "a.txt": "two" });
    box.remove("in/a.txt");
    expect((await box.succeeds("pack")).output).toContain("> Task :pack NO-SOURCE");
    expect(box.exists(file)).toBe(false);
  });
});

test("an archive inside its own source does not hold itself", async () => {
  const box = sandbox({
    "in/a.txt": "a",
    "build.ts": buildScript('tasks.register("pack", Zip, (task) => task.from("in").archive("in/all.zip"));'),
  });
  await box.succeeds("pack");
  await box.succeeds("pack --rerun-tasks");
  expect(await outputOf(box, "unzip", ["-Z1", "in/all.zip"])).toBe("a.txt\n");
});

test.each([
  ['.from("in")', "The archive has no name"],
  ['.from("absent").archive("a.zip")', "absent"],
  ['.from("in").into("../up").archive("a.zip")', "names a folder inside it"],
])("task%s fails and writes nothing", async (chain, message) => {
  const box = sandbox({
    "in/a.txt": "a",
    "build.ts": buildScript(`tasks.register("pack", Zip, (task) => task${chain});`),
  });
  expect((await box.fails("pack")).stderr).toContain(message);
  expect(box.exists("a.zip")).toBe(false);
});
