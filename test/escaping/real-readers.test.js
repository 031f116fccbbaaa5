// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are templates in other languages
import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createEscaper } from "../../packages/runner/src/text/escaping/escapers.ts";
import { testWith } from "../support/programs.js";
import { sandbox } from "../support/sandbox.js";
import { fill, MAY_REFUSE, values } from "./fill.js";

const QUIET = { CHECKPOINT_DISABLE: "1", POWERSHELL_TELEMETRY_OPTOUT: "1", POWERSHELL_UPDATECHECK: "Off" };

function runOn(files, [program, ...args], input = "") {
  const cwd = sandbox(files).path(".");
  return execFileSync(program, args, {
    cwd,
    input,
    stdio: "pipe",
    encoding: "utf8",
    env: { ...process.env, ...QUIET },
  });
}

/** Each place with each of many values, so that a slow program reads them all in one run. */
function samples(name, places, fragments, count = 150) {
  const all = ["pa$word9", "C:\\temp\\new", ...fc.sample(values(...fragments), { seed: 5, numRuns: count })];
  const written = all.flatMap((value) =>
    places.flatMap(([template, expected, mayRefuse]) => {
      const text = fill(name, template, value);
      if (!mayRefuse) expect(text, `${template} with ${value}`).toBeDefined();
      return text === undefined ? [] : [{ text, expected: expected.replaceAll("@v@", () => value) }];
    }),
  );
  expect(written.length).toBeGreaterThan((all.length * places.length) / 2);
  return { texts: written.map(({ text }) => text), expected: written.map(({ expected }) => expected) };
}

testWith("docker-compose")("Compose reads each value back, and still replaces the template's own variables", () => {
  const places = [
    ['"@v@"', "@v@"],
    ["x@v@", "x@v@", MAY_REFUSE],
    ['"${UNSET_HERE:-own} @v@"', "own @v@"],
  ];
  const { texts, expected } = samples("compose.yaml", places, ["$", "${HOME}", "$$"]);
  const file = `services:\n  a:\n    image: a\n    command:\n${texts.map((text) => `      - ${text}\n`).join("")}`;
  const output = runOn({ "compose.yaml": file }, ["docker-compose", "-p", "a", "config", "--format", "json"]);
  // It prints a Compose file, with each dollar sign doubled again.
  expect(JSON.parse(output).services.a.command.map((each) => each.replaceAll("$$", "$"))).toEqual(expected);
});

test("only a Compose file's name gets doubled dollar signs", () => {
  for (const name of ["compose.yaml", "a/compose.prod.yml", "docker-compose-qa.yml", "db.compose.yaml"])
    expect(fill(name, "a: @v@", "$x"), name).toBe("a: $$x");
  for (const name of ["composer.yaml", "compose/pod.yaml"]) expect(fill(name, "a: @v@", "$x"), name).toBe("a: $x");
});

testWith("docker-compose")("docker-env: a reader of Docker's env files gets the value as it is", () => {
  const value = ` it's "My Shop" #$HOME\\`;
  const escaper = createEscaper("docker-env", "app.env");
  escaper.follow("# it's\nA=");
  escaper.escape(value, "\n");
  const compose = "services:\n  a:\n    image: a\n    env_file: [{ path: app.env, format: raw }]\n";
  const files = { "compose.yaml": compose, "app.env": `${escaper.take(true)}\n` };
  const output = runOn(files, ["docker-compose", "-p", "a", "config", "--format", "json"]);
  expect(JSON.parse(output).services.a.environment.A.replaceAll("$$", "$")).toBe(value);
  expect(() => escaper.escape("a\nB=b", "")).toThrow("line end");
});

testWith("tofu")("HCL: OpenTofu reads each value back", () => {
  const places = [
    ['/* " */ "@v@" # it\'s "@v@\n', "@v@"],
    ['"$@v@{"', "$@v@{"],
    ['"$${a}${lower("A@v@" == "" ? "" : "B")}.@v@"', "${a}b.@v@"],
    ['"${{ a = "@v@" }.a}.@v@"', "@v@.@v@"],
    ['<<EOT\n" @v@.\nEOT\n', '" @v@.\n', MAY_REFUSE],
    ["<<-EOT\n  @v@.\n  EOT\n", "@v@.\n", MAY_REFUSE],
  ];
  const { texts, expected } = samples("main.tf", places, ["${", "%{", "%", "$", "\b", "\r", "\nEOT\n"]);
  // With an empty value, the second place is itself the start of an interpolation.
  const isKept = (_, index) => texts[index] !== '"${"';
  const files = { "main.tf": `locals {\n  all = [\n${texts.filter(isKept).join(",\n")}\n]\n}\n` };
  const output = runOn(files, ["tofu", "console"], "base64encode(jsonencode(local.all))\n");
  expect(JSON.parse(Buffer.from(JSON.parse(output), "base64").toString())).toEqual(expected.filter(isKept));
});

testWith("pwsh")("PowerShell reads each value back", () => {
  const places = [
    ['p "@v@" # it\'s @v@', "@v@"],
    ["<# ' @v@ #> p 'it''s @v@'", "it's @v@"],
    ['p "`"$((\'a\') + "b")""@v@"', '"ab"@v@'],
    [`p "$('@v@')."`, "@v@.", MAY_REFUSE],
    ['p @"\n\' @v@\n"@', "' @v@"],
    ["p @'\n@v@\n'@", "@v@", MAY_REFUSE],
  ];
  const { texts, expected } = samples("a.ps1", places, ["\u201C", "\u2019", "$(1)", "#>", "\n'@", '\n"@', "\r"]);
  const print = "function p($text) { [Convert]::ToBase64String([Text.Encoding]::UTF8.GetBytes($text)) }";
  const output = runOn({ "a.ps1": [print, ...texts].join("\n") }, ["pwsh", "-NoProfile", "-File", "a.ps1"]);
  const lines = output.split(/\r?\n/).slice(0, -1);
  expect(lines.map((line) => Buffer.from(line, "base64").toString())).toEqual(expected);
});

testWith("python3")("CSV: Python reads each value back", () => {
  const places = [
    ['5" disk,@v@,end\n', '5" disk|@v@|end'],
    ['"a,""@v@",@v@\r\n', 'a,"@v@|@v@'],
    ["a,x@v@\n", "a|x@v@", MAY_REFUSE],
  ];
  const { texts, expected } = samples("a.csv", places, ["\r"]);
  const script = "import csv, json; print(json.dumps(list(csv.reader(open('a.csv', newline='', encoding='utf8')))))";
  const rows = JSON.parse(runOn({ "a.csv": texts.join("") }, ["python3", "-c", script]));
  expect(rows.map((row) => row.join("|"))).toEqual(expected);
});

testWith("php")("INI: PHP reads back each value with punctuation that gets no warning", () => {
  const silent = [..."!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~ "].flatMap((character) =>
    ["", '"', "'"].flatMap((quote) => {
      const value = `a${character}b`;
      let isWarned = false;
      const escaper = createEscaper("auto", "php.ini", { warn: () => (isWarned = true) });
      escaper.follow(`v[] = ${quote}`);
      escaper.escape(value, quote);
      return isWarned ? [] : [{ value, line: `${escaper.take(true)}${quote}\n` }];
    }),
  );
  const files = { "a.ini": silent.map(({ line }) => line).join("") };
  const output = runOn(files, ["php", "-r", "echo json_encode(parse_ini_file('a.ini')['v']);"]);
  expect(JSON.parse(output)).toEqual(silent.map(({ value }) => value));
  expect(silent.length).toBeGreaterThan(60);
});
