import fs from "node:fs";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { ChangeJournal } from "../../packages/runner/src/system/watching/change-journal.ts";
import { sandbox } from "../support/sandbox.js";

/** Gives a function that says what has changed since it was last called. */
async function watch(box) {
  fs.mkdirSync(box.home);
  const journal = new ChangeJournal(box.dir, box.home);
  let { token } = await journal.since();
  return async () => {
    const answer = await journal.since(token);
    token = answer.token;
    const { changed } = answer;
    return typeof changed === "string" ? changed : changed.map((file) => file.slice(box.dir.length + 1)).sort();
  };
}

describe.runIf(process.platform === "linux")("the journal of changes", () => {
  test("follows new and swapped folders, and links", async () => {
    const box = sandbox({ "a/deep/x": "", "b/deep/x": "", "../outside/x": "" });
    box.link("first", "a/deep");
    box.link("second", "first/x");
    const changes = await watch(box);
    expect(await changes()).toEqual([]);
    box.write({ "a/deep/x": "1" });
    expect(await changes()).toEqual(["a/deep/x", "first", "second"]);

    for (const [from, to] of ["at", "ba", "tb"]) fs.renameSync(box.path(from), box.path(to));
    box.write({ "new/er/x": "" });
    expect(await changes()).toEqual(expect.arrayContaining(["a", "b", "first", "new"]));
    box.write({ "b/deep/x": "2", "new/er/x": "2" });
    expect(await changes()).toEqual(["b/deep/x", "new/er/x"]);

    box.link("out", "../outside");
    await changes();
    expect(await changes()).toEqual(["out"]);
  });

  test("notices that events were lost, and recovers", async () => {
    const box = sandbox({ a: "", b: "", "src/x": "" });
    const changes = await watch(box);
    // The event loop is blocked, so the queue overflows.
    const queueSize = Number(fs.readFileSync("/proc/sys/fs/inotify/max_queued_events", "utf8"));
    for (let count = 0; count <= queueSize; count++) fs.utimesSync(box.path("ab"[count % 2]), count, count);
    box.write({ "unseen/x": "" });
    expect(await changes()).toMatch("more files changed");
    box.write({ "unseen/x": "1" });
    expect(await changes()).toEqual(["unseen/x"]);
  });

  test("gives back its watches when they run out", async () => {
    const box = sandbox({ "a/x": "" });
    const changes = await watch(box);
    const spy = vi.spyOn(fs, "watch").mockImplementation(() => {
      throw Object.assign(new Error("No watch is left."), { code: "ENOSPC" });
    });
    onTestFinished(() => spy.mockRestore());
    box.write({ "b/x": "" });
    expect(await changes()).toMatch("limit on watches");
  });

  test("gives up on a file system that is not known to report changes", async () => {
    const journal = new ChangeJournal("/proc/self/fdinfo", sandbox().dir);
    expect(await journal.since()).toEqual({ changed: "this file system cannot be watched" });
  });
});
