import fc from "fast-check";
import { expect, test } from "vitest";
import {
  fateBeforeRun,
  fateInClean,
  fateWhenReplaced,
  standingAfterRun,
  yieldsToRestore,
} from "../../packages/runner/src/phases/execution/outputs/ownership.ts";

const content = fc.constantFrom("one", "two");
const claim = fc.option(fc.record({ content: fc.constantFrom("one", "two", ""), isSource: fc.boolean() }), {
  nil: undefined,
});
const file = fc.record({ path: fc.constant("/file"), content, claim });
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
  each.claim?.content === each.content && (by === "copy" || !each.claim.isSource);

test("a file goes without a copy only if a task wrote exactly that content", () => {
  holds(file, inGit, fc.boolean(), writer, (each, status, clears, by) => {
    const git = gitSaying(status);
    const isLost = ({ removes, keeps }) => removes && keeps === "no";
    if (isLost(fateBeforeRun(each, clears, git)) || isLost(fateInClean(each, git)))
      expect(wroteExactly(each)).toBe(true);
    if (isLost(fateWhenReplaced(each, by, git))) expect(wroteExactly(each, by)).toBe(true);
  });
});

test("a source is never removed, and no restore replaces it", () => {
  holds(
    content,
    content,
    inGit.filter((status) => !status.includes("ignored")),
    fc.boolean(),
    (now, left, status, clears) => {
      const source = { path: "/file", content: now, claim: { content: left, isSource: true } };
      const git = gitSaying(status);
      expect([fateBeforeRun(source, clears, git).removes, fateInClean(source, git).removes]).toEqual([false, false]);
      for (const each of [source, { ...source, claim: undefined }])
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
      const edited = { path: "/file", content: "edited", claim: { content: "made", isSource } };
      const git = gitSaying(status);
      const fates = [fateBeforeRun(edited, clears, git), fateWhenReplaced(edited, by, git), fateInClean(edited, git)];
      for (const { removes, keeps } of fates) if (removes) expect(keeps).toBe("with a warning");
    },
  );
});

test("clean spares what git tracks", () => {
  holds(
    file,
    fc.constantFrom("modified", "committed"),
    (each, status) => !fateInClean(each, gitSaying(status)).removes,
  );
});

test("a task's own product is dealt with in silence, and without asking git", () => {
  holds(content, fc.boolean(), writer, (text, clears, by) => {
    const product = { path: "/file", content: text, claim: { content: text, isSource: false } };
    expect(fateBeforeRun(product, clears, neverAsked)).toMatchObject({ removes: clears, keeps: "no" });
    expect(fateWhenReplaced(product, by, neverAsked).keeps).toBe("no");
    expect(yieldsToRestore(product, by, neverAsked)).toBe(true);
  });
});

test("a file that was there first never becomes a product by being written", () => {
  const notOurs = claim.filter((each) => each?.isSource !== false);
  holds(notOurs, fc.boolean(), fc.boolean(), (before, wasWritten, mayBeSkipped) => {
    const standing = standingAfterRun({ path: "/file", wasThere: true, wasWritten, claim: before, mayBeSkipped });
    expect(standing).toBe(wasWritten || mayBeSkipped ? "source" : "other");
  });
});
