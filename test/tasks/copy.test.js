import fs from "node:fs";
import { expect, test } from "vitest";
import { buildScript, sandbox, WITH_PLUGIN } from "../support/sandbox.js";

const prep = (files, options = "{}", more = "") =>
  sandbox({
    "settings.ts": WITH_PLUGIN,
    "tsbuild.properties": "host=café",
    "build.ts": buildScript(
      `tasks.register("prep", Copy, (task) => task.from("in").into("out").filter(replaceTokens(project.filterTokens, ${options}))${more});`,
    ),
    ...files,
  });

test("binary files, line ends, dotfiles, modes and empty folders come through", async () => {
  const binary = Buffer.concat([
    Buffer.from([0x89, 0x50, 0, 0xff, 0xfe]),
    Buffer.from("@host@ and a lot more than that"),
  ]);
  const box = prep({ "in/logo.png": binary, "in/.env": "a=@host@\r\nb\rc\n", "in/bin/run.sh": "@host@" });
  fs.chmodSync(box.path("in/bin/run.sh"), 0o750);
  fs.mkdirSync(box.path("in/empty"));
  await box.succeeds("prep");
  expect(box.read("out/logo.png", null)).toEqual(binary);
  expect(box.read("out/.env")).toBe("a=café\r\nb\rc\n");
  expect(fs.statSync(box.path("out/bin/run.sh")).mode & 0o777).toBe(0o750);
  expect(box.exists("out/empty")).toBe(true);
});

test.each([
  ["UTF-8 with a mark", (text) => Buffer.from(`\uFEFF${text}`)],
  ["UTF-16LE", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["UTF-16BE", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ["Windows-1252", (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1")],
])("a template in %s keeps its encoding, whether small or streamed", async (_, encode) => {
  const box = prep({ "in/small": encode("€ @host@\n"), "in/large": encode("€ @host@\n".repeat(150_000)) });
  await box.succeeds("prep");
  expect(box.read("out/small", null)).toEqual(encode("€ café\n"));
  expect(box.read("out/large", null).equals(encode("€ café\n".repeat(150_000)))).toBe(true);
});

test("a value that the encoding cannot hold is an error, and the earlier output stays whole", async () => {
  const box = prep({ "in/a.txt": Buffer.from("é\n@host@", "latin1") });
  await box.succeeds("prep");
  expect((await box.fails("prep -Phost=東京")).stderr).toContain(
    "in/a.txt:2: the value of @host@ cannot be written, because the file's encoding, Windows-1252",
  );
  expect(fs.readdirSync(box.path("out"))).toEqual(["a.txt"]);
  expect(box.read("out/a.txt", "latin1")).toBe("é\ncafé");
});

const NOISE = `ann@example.com, bob@example.org; @Component({}) @Input() x; @Input@Output()
"@scope/package": "@scope/other@1.2", @media print {} @ann@example.social user@@host@ git@github.com:a/b`;

test("a token with no value is reported by file and line, and look-alikes are not", async () => {
  const { stderr } = await prep({ "in/a.txt": `${NOISE}\r\nurl=@hots@:@db.port@/x` }).succeeds("prep");
  expect(stderr).toBe(
    "Warning: in/a.txt:3: @hots@ has no value. Did you mean 'host'?\nWarning: in/a.txt:3: @db.port@ has no value.\n",
  );
});

test('missing: "fail" lists every gap and writes nothing; "keep" is silent', async () => {
  const files = { "in/a": "@one@", "in/b": "\n@two@", "in/c": "@host@" };
  const box = prep(files, '{ missing: "fail" }');
  expect((await box.fails("prep")).stderr).toMatch(/in\/a:1: @one@ has no value.\n.*in\/b:2: @two@/);
  expect(box.exists("out")).toBe(false);
  expect((await prep(files, '{ missing: "keep" }').succeeds("prep")).stderr).toBe("");
});

test("include, exclude, rename and function filters apply, and odd folder names mean themselves", async () => {
  const box = prep(
    {
      "in/(shop)/a.tpl": "@host@",
      "in/[id]/b.tpl": "b",
      "in/i/c.tpl": "c",
      "in/(shop)/skip/d.tpl": "d",
      "in/(shop)/e.txt": "e",
    },
    "{}",
    `.include("(shop)/**/*.tpl", "[id]/*.tpl").exclude("**/skip").rename((path) => path.replace(".tpl", "")).filter((text, path) => path + ":" + text)`,
  );
  await box.succeeds("prep");
  expect(box.tree("out")).toEqual({ "(shop)/a": "(shop)/a:café", "[id]/b": "[id]/b:b" });
});

test.each([
  ['.from("nowhere")', "nowhere does not exist"],
  ['.rename(() => "../escape")', "not a file inside the destination"],
  ['.rename(() => "same")', "Both in/a and in/b would be written to same"],
  ['.into("in")', "would be copied onto itself"],
])("%s is refused", async (more, message) => {
  const box = prep({ "in/a": "@host@", "in/b": "" }, "{}", more);
  expect((await box.fails("prep")).stderr).toContain(message);
  expect(box.tree("in")).toEqual({ a: "@host@", b: "" });
});

test("only what differs is written; a removed template's output file goes, and hand-written files stay", async () => {
  const box = prep({ "in/a": "a", "in/b": "b", "in/sub/c": "c", "out/mine": "mine" });
  await box.succeeds("prep");
  const inode = fs.statSync(box.path("out/a")).ino;
  box.write({ "in/b": "B" }).remove("in/sub");
  await box.succeeds("prep");
  expect(box.tree("out")).toEqual({ a: "a", b: "B", mine: "mine" });
  expect(box.exists("out/sub")).toBe(false);
  expect(fs.statSync(box.path("out/a")).ino).toBe(inode);

  box.remove("in/a", "in/b");
  expect([await box.outcome("prep"), await box.outcome("prep")]).toEqual(["NO_SOURCE", "NO_SOURCE"]);
  expect(box.tree("out")).toEqual({ mine: "mine" });
});

test('into(".") leaves the rest of the project alone, and from(".") does not copy its own output', async () => {
  const box = prep({ "in/a": "a" }, "{}", '.into(".")');
  await box.succeeds("prep");
  expect(await box.write({ unrelated: "x" }).outcome("prep")).toBe("UP_TO_DATE");

  const whole = sandbox({
    a: "a",
    "build.ts": buildScript('tasks.register("prep", Copy, (task) => task.from(".").into("out"));'),
  });
  expect([await whole.outcome("prep"), await whole.outcome("prep")]).toEqual(["SUCCESS", "UP_TO_DATE"]);
  expect(Object.keys(whole.tree("out"))).toEqual(["a", "build.ts"]);
});
