import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createEscaper } from "../../packages/runner/src/text/escaping/escapers.ts";
import { parseProperties } from "../../packages/runner/src/text/properties/parser.ts";
import { sandbox } from "../support/sandbox.js";

const TEXT = "# prices\nname=café €\nlong=a\\\n  b\nlast=1\n";
const utf16be = (text) => Buffer.from(text, "utf16le").swap16();

test.each([
  ["UTF-8", TEXT],
  ["UTF-8 with a mark", `\uFEFF${TEXT}`],
  ["UTF-16LE", Buffer.from(`\uFEFF${TEXT}`, "utf16le")],
  ["UTF-16BE", utf16be(`\uFEFF${TEXT}`)],
  ["UTF-16LE without a mark", Buffer.from(TEXT, "utf16le")],
  ["UTF-16BE without a mark", utf16be(TEXT)],
  ["Windows-1252", Buffer.from(TEXT.replace("€", "\x80"), "latin1")],
  ["CRLF", TEXT.replaceAll("\n", "\r\n")],
  ["CR", TEXT.replaceAll("\n", "\r")],
])("a file saved as %s gives the same values and lines", async (_, content) => {
  const { stdout, stderr } = await sandbox({ "tsbuild.properties": content }).succeeds("properties --json");
  const at = (value, line) => ({ value, origin: `tsbuild.properties:${line}`, secret: false });
  expect(JSON.parse(stdout)).toEqual({ name: at("café €", 2), long: at("ab", 3), last: at("1", 5) });
  expect(stderr).toBe("");
});

test("Java's surprises are followed, and warned of by line", async () => {
  const text = [
    String.raw`dir=C:\temp\new`,
    "a=1",
    "a=2",
    "spaced=x ",
    String.raw`fine=C:\\temp\\new\tand\u00e9\ `,
  ].join("\n");
  const { stdout, stderr } = await sandbox({ "tsbuild.properties": text }).succeeds("properties --json");
  expect(JSON.parse(stdout)).toMatchObject({
    dir: { value: "C:\temp\new" },
    a: { value: "2" },
    spaced: { value: "x " },
  });
  expect(stderr.trim().split("\n")).toEqual([
    expect.stringMatching(/tsbuild.properties:1: .*C:\\\\temp\\\\new.*C:\/temp\/new/),
    expect.stringMatching(/tsbuild.properties:3: 'a' is also set on line 2/),
    expect.stringMatching(/tsbuild.properties:4: .*ends in white space/),
  ]);
});

test.each([
  ["a folder", (box) => fs.mkdirSync(box.path("tsbuild.properties")), "tsbuild.properties: it is a folder"],
  ["a dangling link", (box) => box.link("tsbuild.properties", "nowhere"), "a link that leads nowhere"],
  ["a link loop", (box) => box.link("tsbuild.properties", "tsbuild.properties"), "its links form a loop"],
  ["binary", (box) => box.write({ "tsbuild.properties": "a=1234567890\nb=\0" }), "tsbuild.properties:2 is damaged"],
  [
    "over 16 MB",
    (box) => box.write({ "tsbuild.properties": Buffer.alloc(16 * 1024 * 1024 + 1, "a") }),
    "tsbuild.properties is larger than the 16 MB",
  ],
])("a properties file that is %s is an error", async (_, create, message) => {
  const box = sandbox();
  create(box);
  expect((await box.fails("help")).stderr).toContain(message);
});

test.skipIf(process.getuid?.() === 0)("a file without read permission is an error", async () => {
  const box = sandbox({ "tsbuild.properties": "a=1" });
  fs.chmodSync(box.path("tsbuild.properties"), 0);
  expect((await box.fails("help")).stderr).toContain("permission denied");
});

test("100,000 keys and a 10 MB line are parsed", async () => {
  const keys = Array.from({ length: 100_000 }, (_, index) => `key${index}x=${index}\n`).join("");
  const box = sandbox({ "tsbuild.properties": `${keys}long=${"\\\\ a".repeat(2_500_000)}\nlast=end` });
  expect((await box.succeeds("-q properties --property last")).stdout).toBe("last  end  tsbuild.properties:100002\n");
});

const parse = (text) =>
  Array.from(parseProperties(text, "f", () => {}).values(), ({ name, value, line }) => [name, value, line]);

test("any value survives escaping and parsing", () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(..."a =:#!\\\n\r\t\fué😀") }), (value) => {
      expect(parse(`key=${createEscaper("properties", "").escape(value, "")}\nnext=1`)).toEqual([
        ["key", value, 1],
        ["next", "1", 2],
      ]);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test("any text gives the same values with each kind of line end, or the same error", () => {
  const outcome = (text) => {
    try {
      return parse(text);
    } catch (error) {
      return error.message.match(/^f:\d+: \\u must/)[0];
    }
  };
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(..."ab =:#\\\n\tu0"), maxLength: 40 }), (body) => {
      const text = `${body}\nend`;
      for (const lineEnd of ["\r\n", "\r"]) expect(outcome(text.replaceAll("\n", lineEnd))).toEqual(outcome(text));
    }),
    { seed: 2, numRuns: 2000 },
  );
});
