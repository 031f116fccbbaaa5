import { execFileSync } from "node:child_process";
import { parseEnv } from "node:util";
import fc from "fast-check";
import { XMLParser } from "fast-xml-parser";
import { expect, test } from "vitest";
import YAML from "yaml";
import { createEscaper } from "../../packages/runner/src/text/escaping/escapers.ts";
import { isOrdinaryName, TokenScanner } from "../../packages/runner/src/text/tokens/token-scanner.ts";
import { buildScript, sandbox, WITH_PLUGIN } from "../support/sandbox.js";

function scan(pieces, tokens, { begin = "@", end = "@", escaper } = {}) {
  const missing = [];
  const names = [...tokens.keys()];
  const scanner = new TokenScanner({
    begin,
    end,
    escaper,
    tokens: {
      lookup: (name) => tokens.get(name),
      longestName: Math.max(0, ...names.map((name) => name.length)),
      onlyOrdinaryNames: names.every(isOrdinaryName),
    },
    render: (_, value, ahead) => escaper?.escape(value, ahead()) ?? value,
    onMissing: (name, line) => missing.push(`${line}:${name}`),
  });
  // Each piece is encoded apart, as a copy does, so a character that is cut in two would show.
  const output = pieces.map((piece, index) => scanner.push(piece, index === pieces.length - 1).toWellFormed()).join("");
  return { output, missing };
}

/** The rule itself, with no thought for speed. */
function replaceSlowly(text, tokens, { begin, end }) {
  const byLength = [...tokens.keys()].sort((a, b) => a.length - b.length);
  let output = "";
  for (let at = 0; at < text.length; ) {
    const name = byLength.find((each) => text.startsWith(begin + each + end, at));
    output += name === undefined ? text[at] : tokens.get(name);
    at += name === undefined ? 1 : begin.length + name.length + end.length;
  }
  return output;
}

test("any chunking gives the rule's output, and the same missing tokens", () => {
  const unit = fc.constantFrom(
    "@",
    "@",
    "a",
    "b",
    ".",
    "{{",
    "}",
    "}}",
    "\r",
    "\n",
    " ",
    "😀",
    "_",
    "filler ".repeat(6),
  );
  const name = fc.string({ unit: fc.constantFrom("a", "b", ".", "@", "}", "_"), maxLength: 2 });
  const delimiters = fc.constantFrom({ begin: "@", end: "@" }, { begin: "{{", end: "}}" }, { begin: "_", end: "_" });
  const text = fc.string({ unit, minLength: 50, maxLength: 300 });
  fc.assert(
    fc.property(
      text,
      fc.array(fc.tuple(name, fc.string({ unit, maxLength: 3 }))),
      delimiters,
      fc.integer({ min: 1, max: 200 }),
      (whole, entries, options, size) => {
        const tokens = new Map(entries);
        const pieces = Array.from({ length: Math.ceil(whole.length / size) }, (_, index) =>
          whole.slice(index * size, (index + 1) * size),
        );
        const atOnce = scan([whole], tokens, options);
        expect(atOnce.output).toBe(replaceSlowly(whole, tokens, options));
        expect(scan(pieces, tokens, options)).toEqual(atOnce);
      },
    ),
    { seed: 3, numRuns: 1500 },
  );
});

test("any value survives in any kind of YAML scalar", () => {
  const template = `# it's @v@\nplain: @v@ # note\ndouble: "x@v@"\nflow: [@v@, { k: @v@ }]\nlist:\n  - @v@\ntext: |\n  don't\nlast: @v@\n`;
  const value = fc.oneof(
    fc.string({ unit: fc.constantFrom(..."a:#'\" -[]{},&*!|>\\\n\t%@é") }),
    fc.constantFrom("1.10", "007", "null", "no", "~"),
  );
  fc.assert(
    fc.property(value, (v) => {
      const { output } = scan([template], new Map([["v", v]]), { escaper: createEscaper("yaml", "") });
      expect(YAML.parse(output)).toEqual({
        plain: v,
        double: `x${v}`,
        flow: [v, { k: v }],
        list: [v],
        text: "don't\n",
        last: v,
      });
    }),
    { seed: 4, numRuns: 1000 },
  );
});

const escaping = (format, files) =>
  sandbox({
    "settings.ts": WITH_PLUGIN,
    "build.ts": buildScript(
      `tasks.register("prep", Copy, (task) => task.from("in").into("out").filter(replaceTokens(project.filterTokens, { escape: ${format} })));`,
    ),
    ...files,
  });

test.each(['a&b"<c', " it's $HOME `id` \\n: #]]> é"])(
  "%s arrives intact in each format's real parser",
  async (value) => {
    const box = escaping('"auto"', {
      "in/a.xml": '<r a="@v@"><t>@v@</t><c><![CDATA[@v@]]></c></r>',
      "in/a.json": '{ "v": "@v@" }',
      "in/a.yml": "plain: @v@\ndouble: \"@v@\"\nsingle: '@v@'\nblock: |-\n  x@v@\n",
      "in/a.sh": "# don't\nprintf '%s\\n' @v@ \"@v@\" '@v@'",
      "in/tsbuild.properties": "v=@v@",
      "in/a.txt": "@v@",
    });
    await box.succeeds(["prep", `-Pv=${value}`]);
    const xml = new XMLParser({ ignoreAttributes: false, trimValues: false, htmlEntities: true }).parse(
      box.read("out/a.xml"),
    );
    expect(xml.r).toEqual({ "@_a": value, t: value, c: value });
    expect(JSON.parse(box.read("out/a.json"))).toEqual({ v: value });
    expect(YAML.parse(box.read("out/a.yml"))).toEqual({
      plain: value,
      double: value,
      single: value,
      block: `x${value}`,
    });
    expect(execFileSync("sh", [box.path("out/a.sh")], { encoding: "utf8" })).toBe(`${value}\n`.repeat(3));
    expect(
      JSON.parse(
        (await sandbox({ "tsbuild.properties": box.read("out/tsbuild.properties") }).succeeds("properties --json"))
          .stdout,
      ).v.value,
    ).toBe(value);
    expect(box.read("out/a.txt")).toBe(value);
  },
);

test("a named format applies to any file, and the default is verbatim", async () => {
  for (const [format, expected] of [
    ['"xml"', "a&amp;b"],
    ["undefined", "a&b"],
  ]) {
    const box = escaping(format, { "in/a.json": "@v@" });
    await box.succeeds("prep -Pv=a&b");
    expect(box.read("out/a.json")).toBe(expected);
  }
});

test("a value that part of a plain YAML scalar cannot hold is an error with a remedy", async () => {
  const { stderr } = await escaping('"yaml"', { "in/a": "\nurl: db://@v@/x" }).fails(["prep", "-Pv=a: b"]);
  expect(stderr).toMatch(/in\/a:2: the value of @v@ cannot be written[\s\S]*double quotes/);
});

test("Node reads an unquoted token in a .env file as it was given", async () => {
  const values = { a: "it's", b: "pa$$word", c: 'a&b"<c #d' };
  const box = sandbox({
    "in/.env": "a=@a@\nb=@b@\nc=@c@\n",
    "build.ts": buildScript(
      `tasks.register("prep", Copy, (task) => task.from("in").into("out").filter(replaceTokens(${JSON.stringify(values)}, { escape: "auto" })));`,
    ),
  });
  await box.succeeds("prep");
  expect({ ...parseEnv(box.read("out/.env")) }).toEqual(values);
});

test("a refusal in a .env file names the line's tokens, though it comes at the line's end", async () => {
  const box = escaping('"auto"', { "in/.env": "A=@a@\nB=@a@:@b@\nC=@a@\n" });
  const { stderr } = await box.fails(["prep", "-Pa=1", "-Pb='\"`#"]);
  expect(stderr).toContain("in/.env:2: the value of @a@ or @b@ cannot be written");
});

test("a token that is written with a default counts as missing", async () => {
  const dollar = (name) => `\${${name}}`;
  const names = ["port:-80", "port:80", "port | 80", `url:-${"x".repeat(300)}`, "#list", "a + b"];
  const { missing } = scan([names.map(dollar).join("\n")], new Map([["port", "81"]]), { begin: "${", end: "}" });
  expect(missing.map((each) => each.slice(0, 11))).toEqual(["1:port:-80", "2:port:80", "3:port | 80", "4:url:-xxxx"]);
  expect(scan(["ann@host:22,bob@host @port:-80@"], new Map()).missing).toEqual(["1:port:-80"]);
  const { stderr } = await escaping("undefined", { "in/a": "@port:-80@" }).succeeds("prep -Pport=81");
  expect(stderr).toContain("in/a:1: @port:-80@ has no value. A token cannot have a default: write @port@");
});

test("a token before a suffix is missing, and addresses, versions and decorators are not tokens", () => {
  for (const text of [
    "@memory@Mi",
    "-Xmx@heap@m",
    "-Xmx@jvm.heap@M",
    "@Size@Gi",
    "x@n@bytes",
    "@app@Service",
    "@rate@r/s",
  ])
    expect(scan([text], new Map()).missing, text).toEqual([`1:${text.split("@")[1]}`]);
  const others = [
    "ann@example.com,bob@example.org ann@a.com|bob@b.org",
    "ann@example.com@bastion @ann@example.social",
    "@Input@Output() @Id@Column",
    "@scope/package@1.0 @latest@1.2 alias@react@18",
    "db://ann:p@ss@db:5432 db://ann:p@ss@db/shop",
  ];
  expect(scan([others.join("\n")], new Map()).missing).toEqual([]);
});
