import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readTrace } from "../../packages/runner/src/system/tracing/trace.ts";
import { folder, trace, tracerTest } from "./support.js";

const RUNS = { seed: 14, numRuns: 1000 };

function reader() {
  const file = path.join(folder(), "log");
  return (bytes) => {
    fs.writeFileSync(file, bytes);
    return readTrace([file]);
  };
}

/** A log with a correct trailer, whatever its records are. */
function sealed(records) {
  const body = Buffer.concat(["V-1", ...records].flatMap((record) => [Buffer.from(record), Buffer.of(0)]));
  const hash = body.reduce((sum, byte) => Math.imul(sum ^ byte, 16777619) >>> 0, 2166136261);
  return Buffer.concat([body, Buffer.from(`Z-${hash}\0`)]);
}

test("a missing or empty log makes the trace incomplete", () => {
  expect(readTrace([path.join(folder(), "none")]).whyIncomplete).toEqual(["its trace is missing"]);
  expect(reader()("").whyIncomplete).toEqual(["its trace was cut off"]);
});

tracerTest("any damage to a real log makes the trace incomplete", async () => {
  const { log, whyIncomplete } = await trace(folder({ a: "" }), "cat a > b; mv b c; ls");
  expect(whyIncomplete).toEqual([]);
  const intact = fs.readFileSync(log);
  const read = reader();
  const offset = fc.oneof(fc.nat(intact.length), fc.integer({ min: intact.length - 16, max: intact.length }));
  const length = fc.oneof(fc.nat(3), fc.nat(intact.length));
  const splices = fc.property(offset, length, fc.uint8Array({ maxLength: 4 }), (at, removed, added) => {
    const damaged = Buffer.concat([intact.subarray(0, at), added, intact.subarray(at + removed)]);
    fc.pre(!damaged.equals(intact));
    expect(read(damaged).whyIncomplete).toEqual([expect.stringMatching(/damaged|cut off/)]);
  });
  fc.assert(splices, RUNS);
});

test("no records, however odd, make the reader throw or report nonsense", () => {
  const read = reader();
  const text = fc.oneof(fc.constantFrom("/a", "/b", "127.0.0.1:1", ""), fc.string({ unit: "binary" }));
  const plausible = fc.tuple(fc.constantFrom(..."bsrluwLCGEVZ?"), fc.constantFrom(..."afdlotux-"), text);
  const record = fc.oneof(
    plausible.map((parts) => parts.join("")),
    fc.uint8Array(),
  );
  const logs = fc.property(fc.array(record), (records) => {
    for (const [file, { before, read: learnt }] of read(sealed(records)).paths) {
      expect(file).toMatch(/^\//);
      expect(["file", "link", "folder", "absent", "other"]).toContain(before);
      expect([before, learnt]).not.toEqual(["absent", "content"]);
    }
  });
  fc.assert(logs, RUNS);
});

test("a record that makes no sense makes the trace incomplete", () => {
  for (const record of ["?f/a", "r?/a", "rfrelative", ""])
    expect(reader()(sealed([record])).whyIncomplete).toEqual(["its trace is damaged"]);
});

test.each([
  [["Lt[::]:80", "Ct127.0.0.1:80", "Ct[::1]:80", "Ct[::ffff:127.0.0.1]:80", "Cx/run/nscd/socket"], []],
  [["Lt0.0.0.0:80", "Ct192.0.2.1:80"], ["192.0.2.1:80"]],
  [["Lu127.0.0.1:80", "Ct127.0.0.1:80"], ["127.0.0.1:80"]],
])("of %j, these addresses are foreign: %j", (records, addresses) => {
  expect(reader()(sealed(records)).connections?.addresses ?? []).toEqual(addresses);
});
