import fc from "fast-check";
import { expect, test } from "vitest";
import {
  actionBeforeRun,
  actionInClean,
  actionWhenReplaced,
  roleAfterRun,
  yieldsToRestore,
} from "../../packages/runner/src/phases/execution/outputs/removal-rules.ts";

const content = fc.constantFrom("one", "two");
const ownership = fc.option(fc.record({ content: fc.constantFrom("one", "two", ""), isSource: fc.boolean() }), {
  nil: undefined,
});
const file = fc.record({ path: fc.constant("/file"), content, ownership });
const inGit = fc.constantFrom("untracked", "modified", "committed", "ignored", "in an ignored folder");
const writer = fc.constantFrom("copy", "command");

const gitSaying = (status) => ({
  isIgnored: () => status.includes("ignored"),
  isInIgnoredFolder: () => status === "in an ignored folder",
  isTracked: () => status === "modified" || status === "committed",
  isCommitted: () => status === "committed",
});
const neverAsked = new Proxy({}, { get: () => expect.unreachable("git was asked") });
const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 12, numRuns: 2000 });
const wroteExactly = (each, by = "command") =>
  each.ownership?.content === each.content && (by === "copy" || !each.ownership.isSource);

test("a file goes without a copy only if a task wrote exactly that content", () => {
  holds(file, inGit, fc.boolean(), writer, (each, status, clears, by) => {
    const git = gitSaying(status);
    const isLost = ({ removes, backup }) => removes && backup === "no";
    if (isLost(actionBeforeRun(each, clears, git)) || isLost(actionInClean(each, git)))
      expect(wroteExactly(each)).toBe(true);
    if (isLost(actionWhenReplaced(each, by, git))) expect(wroteExactly(each, by)).toBe(true);
  });
});

test("a source is never removed, and no restore replaces it", () => {
  holds(
    content,
    content,
    inGit.filter((status) => !status.includes("ignored")),
    fc.boolean(),
    (now, left, status, clears) => {
      const source = { path: "/file", content: now, ownership: { content: left, isSource: true } };
      const git = gitSaying(status);
      expect([actionBeforeRun(source, clears, git).removes, actionInClean(source, git).removes]).toEqual([
        false,
        false,
      ]);
      for (const each of [source, { ...source, ownership: undefined }])
        expect(yieldsToRestore(each, "command", git)).toBe(false);
    },
  );
});

test("an edit that git does not hold is removed only with a warning", () => {
  holds(
    inGit.filter((status) => status !== "committed"),
    fc.boolean(),
    fc.boolean(),
    writer,
    (status, isSource, clears, by) => {
      const edited = { path: "/file", content: "edited", ownership: { content: "made", isSource } };
      const git = gitSaying(status);
      const fates = [
        actionBeforeRun(edited, clears, git),
        actionWhenReplaced(edited, by, git),
        actionInClean(edited, git),
      ];
      for (const { removes, backup } of fates) if (removes) expect(backup).toBe("with a warning");
    },
  );
});

test("clean spares what git tracks", () => {
  holds(
    file,
    fc.constantFrom("modified", "committed"),
    (each, status) => !actionInClean(each, gitSaying(status)).removes,
  );
});

test("a task's own output file is dealt with in silence, and without asking git", () => {
  holds(content, fc.boolean(), writer, (text, clears, by) => {
    const product = { path: "/file", content: text, ownership: { content: text, isSource: false } };
    expect(actionBeforeRun(product, clears, neverAsked)).toMatchObject({ removes: clears, backup: "no" });
    expect(actionWhenReplaced(product, by, neverAsked).backup).toBe("no");
    expect(yieldsToRestore(product, by, neverAsked)).toBe(true);
  });
});

test("a file that was there first never becomes an output file by being written", () => {
  const notOurs = ownership.filter((each) => each?.isSource !== false);
  holds(notOurs, fc.boolean(), fc.boolean(), (before, wasWritten, mayBeSkipped) => {
    const standing = roleAfterRun({ path: "/file", wasThere: true, wasWritten, ownership: before, mayBeSkipped });
    expect(standing).toBe(wasWritten || mayBeSkipped ? "source" : "other");
  });
});
