// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are templates in other languages
import { execFileSync } from "node:child_process";
import { parseEnv } from "node:util";
import vm from "node:vm";
import dotenv from "dotenv";
import { XMLParser } from "fast-xml-parser";
import * as TOML from "smol-toml";
import { expect, test } from "vitest";
import YAML from "yaml";
import { parseProperties } from "../../packages/runner/src/text/properties/parser.ts";
import { assertRoundTrips, fill, MAY_REFUSE, values } from "./fill.js";

const inOrder = (record) =>
  Object.keys(record)
    .sort()
    .map((key) => String(record[key]));
const SHELLS = process.platform === "linux" ? ["sh", "bash"] : process.platform === "win32" ? [] : ["sh"];
const run = (shell, script) => execFileSync(shell, ["-c", script], { encoding: "utf8", stdio: "pipe" });

test(".env: Node and dotenv read each value back", () => {
  assertRoundTrips({
    name: ".env",
    value: values("\\n", "\\r", "\r", "\u2028"),
    places: [
      ["%=@v@\n", "@v@", MAY_REFUSE],
      ["export %=Server=db;Pwd=@v@ # it's @v@\n", "Server=db;Pwd=@v@", MAY_REFUSE],
      ['%="a\\n@v@"\r\n', "a\n@v@", MAY_REFUSE],
      ["%='@v@ and\n@v@'\n", "@v@ and\n@v@", MAY_REFUSE],
      ["%=`@v@`\n", "@v@", MAY_REFUSE],
      ["%=$HOME/@v@\n", "$HOME/@v@", MAY_REFUSE],
      ["# @v@\n%=1 # the users'\n", "1"],
    ],
    read: (text) => [inOrder(parseEnv(text)), inOrder(dotenv.parse(text))],
  });
});

test.each(SHELLS)(".env: %s reads the same, and expands only the template's own variables", (shell) => {
  for (const value of ["", "plain", "a b", "pa$word", "it's on!", 'a"b', "a\nb", "C:\\dir\\", "$(echo ran)", "a#b"]) {
    const file = fill(".env", "A=@v@\nB=\"@v@\"\nC='@v@'\nD=x;y=@v@\n", value);
    expect(run(shell, `${file}printf '%s|' "$A" "$B" "$C" "$D"`)).toBe(`${value}|${value}|${value}|x;y=${value}|`);
  }
  expect(run(shell, `H=home\n${fill(".env", "A=$H/@v@\n", "a b")}printf %s "$A"`)).toBe("home/a b");
});

test(".env: a value that a shell would run needs backticks in the template", () => {
  expect(fill(".env", "A=@v@", `it's "$(x)"`)).toBeUndefined();
  expect(parseEnv(fill(".env", "A=`@v@`", `it's "$(x)"`)).A).toBe(`it's "$(x)"`);
});

test.skipIf(SHELLS.length === 0)("shell: real shells read each value back", () => {
  assertRoundTrips({
    name: "a.sh",
    runs: 120,
    value: values("$(echo ran)", "END", "\nEND\n"),
    wrap: (text) => `p() { printf '%s\\0' "$1"; }; z() { printf '\\0'; }; h=H\n${text}`,
    places: [
      ["p @v@ # it's @v@\n", "@v@"],
      ['p a#\'@v@\'"@v@";# "\n', "a#@v@@v@"],
      ["cat <<END; z\nit's @v@ $h\nEND\n", "it's @v@ H\n", MAY_REFUSE],
      ["cat <<'END'; z\n@v@\n\"$(\nEND\n", '@v@\n"$(\n', MAY_REFUSE],
      ["cat <<-END; z\n\t@v@.\n\tEND\n", "@v@.\n", MAY_REFUSE],
      [": <<A <<\\B; p @v@\n'\nA\n`\nB\n", "@v@"],
      ["cat <<END; z\n$(p @v@. | tr -d '\\0')\nEND\n", "@v@.\n", MAY_REFUSE],
      ['p "$(cat <<END\n@v@.\nEND\n)"\n', "@v@.", MAY_REFUSE],
      ['p "$(x="@v@"\'@v@\'@v@; p "$x." | tr -d "\\0")@v@"\n', "@v@@v@@v@.@v@"],
      ['p "$(case a in a) echo "b";; esac)@v@"\n', "b@v@"],
      ['p "$( (echo a) # it\'s )\n)@v@"\n', "a@v@"],
      ['p "${none:-@v@}"\n', "@v@", MAY_REFUSE],
      ['p "${none:-"@v@"}"\n', "@v@", MAY_REFUSE],
      ['x=${none:-@v@}; p "$x"\n', "@v@"],
      ['p "$((1 << 2))${#h}$#`echo "a"`@v@"\n', "410a@v@"],
      ['p "`echo @v@.`"\n', "@v@.", MAY_REFUSE],
      ["p \\'\\\n@v@\n", "'@v@"],
    ],
    read: (script) => SHELLS.map((shell) => run(shell, script).split("\0").slice(0, -1)),
  });
});

test.each(["echo $((@v@))", "echo ${a/@v@/b}", "echo \\@v@", 'echo "$@v@"', "a[@v@]=1", "cat <<@v@\n"])(
  "shell: only a plain value may stand in %j",
  (template) => {
    expect(fill("a.sh", template, "a_1")).toBe(template.replace("@v@", "a_1"));
    expect(fill("a.sh", template, "(echo ran)")).toBeUndefined();
  },
);

test("shell: values that bash or dash would misread in spite of their quotes are refused", () => {
  expect(fill("a.sh", 'echo "${a:-@v@}"', "<(echo ran)")).toBeUndefined();
  expect(fill("a.sh", "cat <<END\n@v@\nEND\n", "Eé")).toBeUndefined();
});

test("TOML: a parser reads each value back", () => {
  assertRoundTrips({
    name: "a.toml",
    value: values("\r", "\x7F", "'''", '"""').filter((value) => !/^-?1+$/.test(value)),
    places: [
      ['% = "@v@" # it\'s @v@\n', "@v@"],
      ["% = @v@\n", "@v@", MAY_REFUSE],
      ["% = 'C:\\@v@'\n", "C:\\@v@", MAY_REFUSE],
      ['% = """\n"a" \\\n  @v@."""""\n', '"a" @v@.""'],
      ["% = '''@v@ \" '''\n", '@v@ " ', MAY_REFUSE],
      ['% = ["#\\"@v@"]\n', '#"@v@'],
    ],
    read: (text) => [inOrder(TOML.parse(text))],
  });
  expect(fill("a.toml", "a = @v@", "8080")).toBe("a = 8080");
});

const SCRIPT_PLACES = [
  ['p("@v@"); // it\'s @v@\n', "@v@"],
  ["p('\\'@v@'); /* \" @v@*/\n", "'@v@"],
  ["p(`$@v@${'@v@' + `@v@`}`);\n", "$@v@@v@@v@"],
  ['p(/["/]\'/.source.length + "@v@");\n', "5@v@"],
  ['p((4) / 2 + "/@v@");\n', "2/@v@"],
  ["if (p) /'/.test(1); p('<@v@>');\n", "<@v@>"],
  ["{}\n/'/.test(1); p('@v@');\n", "@v@", MAY_REFUSE],
  ["p(String.raw`@v@`);\n", "@v@", MAY_REFUSE],
];
const context = vm.createContext();
const evaluate = (code) => {
  const printed = [];
  context.p = (text) => printed.push(text);
  vm.runInContext(code, context);
  return printed;
};

test("JavaScript: Node reads each string back, and code stays code", () => {
  const value = values("\u2028", "\r", "${p(1)}", "*/");
  assertRoundTrips({ name: "a.js", value, places: SCRIPT_PLACES, read: (code) => [evaluate(code)] });
  expect(fill("a.ts", 'const a = <T>@v@, b = "@v@";', '["x"]')).toBe('const a = <T>["x"], b = "[\\"x\\"]";');
  expect(fill("a.tsx", "const a = <p>it's</p>, b = '@v@';", "it's")).toBeUndefined();
});

test("HTML: a string in a script is read back, and no value ends the script", () => {
  assertRoundTrips({
    name: "a.html",
    value: values("</script>", "/script", "<!--"),
    places: SCRIPT_PLACES,
    wrap: (code) => `<!-- <script> ' --><p title="a>@v@">it's @v@</p><SCRIPT type=module>${code}</script>`,
    read: (page) => [evaluate(/<SCRIPT type=module>(.*?)<\/script[\s/>]/s.exec(page)[1])],
  });
  expect(fill("a.html", "<script>'</script><a href=@v@ title='@v@'>@v@</a>", "a &")).toBe(
    "<script>'</script><a href=a&#32;&amp; title='a &amp;'>a &amp;</a>",
  );
  expect(fill("a.html", `<a onclick="go('@v@')">`, "');run('")).toBeUndefined();
});

test("YAML: a parser reads each value back", () => {
  assertRoundTrips({
    name: "a.yaml",
    runs: 3000,
    value: values("\r", "\x85", "---", "? ", ": ", " #"),
    places: [
      ["%: @v@ # it's @v@\n", "@v@"],
      ['%: {"a":"@v@","b":["@v@",@v@],"c":@v@}\n', "@v@,@v@,@v@,@v@"],
      ["%: 'it''s @v@'\n", "it's @v@", MAY_REFUSE],
      ['%: "a\n  @v@b"\n', "a @v@b"],
      ["%: a - 'b [c\n  x@v@y\n", "a - 'b [c x@v@y", MAY_REFUSE],
      ["%: x@v@\n", "x@v@", MAY_REFUSE],
      ["%: @v@x\n", "@v@x", MAY_REFUSE],
      ["%: [x@v@]\n", "x@v@", MAY_REFUSE],
      ["%: |- # note\n  @v@.\n    '@v@.\n", "@v@.\n  '@v@.", MAY_REFUSE],
      ["%:\n  - a: &% |\n      @v@.\n    b: @v@\n", "@v@.\n,@v@", MAY_REFUSE],
      ["%:\n- >-\n  @v@.\n- !!str @v@\n", "@v@.,@v@", MAY_REFUSE],
    ],
    read: (text) => {
      const leaves = (node) => (typeof node === "object" ? Object.values(node).flatMap(leaves) : [node]);
      return [Object.values(YAML.parse(text)).map((node) => leaves(node).join())];
    },
  });
  expect(YAML.parse(fill("a.yml", "a: |\n  @v@\n", "  one\ntwo"))).toEqual({ a: "  one\ntwo\n" });
});

test("XML: a parser reads each value back", () => {
  const parser = new XMLParser({ trimValues: false, parseTagValue: false, htmlEntities: true });
  assertRoundTrips({
    name: "a.xml",
    value: values("]]>", "]]", "--"),
    wrap: (text) => `<r>${text}</r>`,
    places: [
      ["<!-- <![CDATA[ @v@--><%>it's @v@</%>", "it's @v@"],
      ["<%><![CDATA[]@v@>.]]></%>", "]@v@>."],
    ],
    read: (text) => [inOrder(parser.parse(text).r)],
  });
});

test("JSON: outside a string, only numbers, booleans and lists of them pass", () => {
  expect(fill("a.json", '{"a": [@v@]}', "80, 443")).toBe('{"a": [80, 443]}');
  expect(fill("a.json", '{"a": @v@}', '1, "admin": true')).toBeUndefined();
  expect(fill("a.json", '{"a": "C:\\@v@"}', "new")).toBeUndefined();
  expect(fill("a.json5", "// it's\n{a: '@v@'}", "it's")).toBe("// it's\n{a: 'it\\'s'}");
});

test("properties: a value can be a name", () => {
  const parsed = parseProperties(fill("a.properties", "@v@=@v@", "a b=c"), "a", () => {});
  expect(parsed.get("a b=c").value).toBe("a b=c");
});

test.each([
  [".env", "A=x@v@ # 😀\nB='a\nb'\n"],
  ["a.sh", 'cat <<END\n@v@ 😀\nEND\necho "$(echo @v@)" # it\'s\n'],
  ["a.yaml", '- a: |\n    @v@ 😀\n  b: {"c":@v@}\n'],
  ["a.toml", 'a = """😀@v@"""\n'],
  ["a.html", "<p a='@v@'><script>/* 😀 */ a = `@v@` / 2</script>"],
  ["a.xml", "<a b='@v@'><![CDATA[@v@😀]]></a>"],
])("%s: a large template gives the same in pieces of any size", (name, unit) => {
  const tokenless = unit.replaceAll("@v@", "v");
  const expected = fill(name, unit, " a&$b");
  for (const pieceLength of [7, 1000, 70_000])
    expect(fill(name, (tokenless.repeat(900) + unit).repeat(2), " a&$b", pieceLength)).toBe(
      (tokenless.repeat(900) + expected).repeat(2),
    );
});

test("JSON: a bare token is refused exactly when the file would not parse", () => {
  const parses = (text) => {
    try {
      JSON.parse(text);
      return true;
    } catch {
      return false;
    }
  };
  const templates = ['{"a": @v@}', '{"a": @v@, "b": 1}', "[@v@]", "[1, @v@]", "[@v@, 1]", "@v@\n", "{@v@}", "[1.@v@]"];
  const more = [
    "[@v@ @v@]",
    "[@v@000]",
    "[-@v@]",
    '{"a": [{}], "b": 1@v@}',
    '{"a": 1, @v@ "b": 2}',
    "[@v@.@v@]",
    '["a"@v@]',
  ];
  for (const template of [...templates, ...more]) {
    for (const value of [
      "",
      "0",
      "7",
      "007",
      "-1",
      "1.5",
      "1.2.3",
      "1e3",
      "no",
      "True",
      "true",
      "null",
      "1,2",
      "[1]",
      "{}",
    ]) {
      const verbatim = template.replaceAll("@v@", value);
      expect(fill("a.json", template, value), verbatim).toBe(parses(verbatim) ? verbatim : undefined);
    }
  }
  expect(fill("a.json5", "{@v@: @v@}", "Infinity")).toBe("{Infinity: Infinity}");
});
