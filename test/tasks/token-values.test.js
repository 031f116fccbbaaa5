// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are templates
import { expect, test } from "vitest";
import { buildScript, outcomes, sandbox, WITH_PLUGIN } from "../support/sandbox.js";

const STRICT = 'filter(replaceTokens(project.filterTokens, { escape: "auto", missing: "fail" }))';
const script = (rule, rest = "") =>
  buildScript(`tasks.register("prep", Copy, (task) => task.from("in").into("out").${rule}); ${rest}`);
const copying = (rule, files, rest) =>
  sandbox({ "settings.ts": WITH_PLUGIN, "build.ts": script(rule, rest), ...files });
const outcome = async (box, args) => Object.values(outcomes(await box.succeeds(args))).join();

test("modifiers encode a value or skip its escaping, and a name that has a bar wins", async () => {
  const box = copying(STRICT, {
    "in/a.yaml": "a: @v|base64@\nb: db://u:@v|url@@db\nc: @list|raw@\nd: @v|url|base64@\ne: @w|url@\n",
  });
  await box.succeeds(["prep", "-Pv=p@'/é", "-Plist=[1, 2]", "-Pw=no", "-Pw|url=own"]);
  const url = "p%40%27%2F%C3%A9";
  expect(box.read("out/a.yaml")).toBe(`a: cEAnL8Op\nb: db://u:${url}@db\nc: [1, 2]\nd: ${btoa(url)}\ne: own\n`);
  await box.succeeds(["prep", "-Pv=abc", "-Plist=[1, 2]", "-Pw=no", "-Pw|url=own"]);
  expect(box.read("out/a.yaml")).toContain("a: YWJj\n");
});

test("prep and checkEnvironments report a missing value before a modifier or a unit, and an unknown modifier", async () => {
  const box = copying(STRICT, { "in/a": "@pw|base64@\n@v|b64@\n-Xmx@heap@m\n", "tsbuild-qa.properties": "v=1" });
  const { stderr } = await box.fails("prep -PenvironmentName=qa");
  expect(stderr).toContain("in/a:1: @pw@ has no value");
  expect(stderr).toMatch(/in\/a:2: @v\|b64@ has no value.*base64, url, raw/);
  expect(stderr).toContain("in/a:3: @heap@ has no value");
  const check = await box.fails("checkEnvironments");
  for (const gap of ["pw in in/a:1", "v|b64 in in/a:2", "heap in in/a:3"])
    expect(check.stdout + check.stderr).toContain(gap);
});

test("an encoded secret is masked, also when the copy is up to date", async () => {
  const show =
    'tasks.register("show", (task) => task.dependsOn("prep").doLast(async () => console.log((await import("node:fs")).readFileSync(project.file("out/a"), "utf8"))));';
  const box = copying(STRICT, { "in/a": "<@password|base64@ @password|url@ @db|base64@>" }, show);
  for (const _ of [1, 2]) {
    const { stdout } = await box.succeeds(["show", "-Ppassword=it's a/secret", "-Pdb=postgres://ann:hunter22@db/x"]);
    expect(stdout).toContain("<****** ****** ******>");
  }
});

test("a token's function is called once and only if used, and the task follows what it reads and its code", async () => {
  const rule = (suffix) =>
    `filter(replaceTokens({ v: () => { console.log("called"); return project.property("word") + "${suffix}"; }, unused: () => { throw new Error("no"); } }))`;
  const box = copying(rule("!"), { "in/a": "@v@ @v|url@", "in/b": "@v@" });
  expect((await box.succeeds("prep -Pword=a")).stdout.match(/called/g)).toHaveLength(1);
  expect(box.read("out/a")).toBe("a! a%21");
  expect(await outcome(box, "prep -Pword=a")).toBe("UP_TO_DATE");
  await box.succeeds("prep -Pword=b");
  expect(box.read("out/b")).toBe("b!");
  box.write({ "build.ts": script(rule("?")) });
  await box.succeeds("prep -Pword=b");
  expect(box.read("out/b")).toBe("b?");
});

test("expand takes functions and modifiers, and a function must return a plain value", async () => {
  const box = copying('expand({ app: { name: () => "abc" }, bad: () => ({}) })', {
    "in/a": "$app.name ${app.name|base64}",
  });
  await box.succeeds("prep");
  expect(box.read("out/a")).toBe("abc YWJj");
  box.write({ "in/a": "$bad" });
  expect((await box.fails("prep")).stderr).toContain("The function of the token 'bad' returned an object.");
});

test("escape takes a function, and the task follows its code", async () => {
  const rule = (result) => `filter(replaceTokens({ v: "a" }, { escape: (value, path) => ${result} }))`;
  const box = copying(rule("path + value"), { "in/x": "@v@ @v|raw@" });
  await box.succeeds("prep");
  expect(box.read("out/x")).toBe("xa a");
  box.write({ "build.ts": script(rule("undefined")) });
  expect((await box.fails("prep")).stderr).toContain("in/x:1: the value of @v@ cannot be written");
});

test("auto warns of special characters in a format that it does not know, and writes the value as it is", async () => {
  const risky = {
    "php.ini": "a=@password@",
    "a.sql": "'@password@'",
    "a.service": "A=@password@",
    "nginx.conf": "a @password@;",
    "ssh.config": "A @password@",
    "a.py": 'a = "@password@"',
  };
  const harmless = {
    "a.txt": '"@password@"',
    "raw.ini": "a=@password|raw@",
    "plain.ini": "a=@host@",
    "web.config": '<a b="@password@"/>',
  };
  const files = Object.entries({ ...risky, ...harmless }).map(([name, text]) => [`in/${name}`, `\n${text}`]);
  const box = copying(STRICT, Object.fromEntries(files));
  const password = `5%h;'"&`;
  const { stderr } = await box.succeeds(["prep", `-Ppassword=${password}`, "-Phost=db.example.com:80/a"]);
  const warned = Array.from(
    stderr.matchAll(/in\/(\S+):2: the value of @password@.*@password\|raw@/g),
    ([, name]) => name,
  );
  expect(warned).toEqual(Object.keys(risky).sort());
  expect(stderr).not.toMatch(/5%h|@host@/);
  expect(box.read("out/php.ini")).toBe(`\na=${password}`);
  expect(box.read("out/web.config")).toBe('\n<a b="5%h;&#39;&quot;&amp;"/>');
});

test("a result that is too large for a string is an error that names the file", async () => {
  const box = copying('filter(replaceTokens({ v: () => "x".repeat(1e6) }))', { "in/big": "@v@".repeat(2000) });
  expect((await box.fails("prep")).stderr).toContain("Filtering in/big gives more text than a JavaScript string");
});

test("an archive that filters each file twice still calls a token's function once", async () => {
  const box = sandbox({
    "in/a": "@v@",
    "build.ts": buildScript(
      'tasks.register("pack", Tar, (task) => task.from("in").archive("a.tar").filter(replaceTokens({ v: () => { console.log("called"); return "computed"; } })));',
    ),
  });
  expect((await box.succeeds("pack")).stdout.match(/called/g)).toHaveLength(1);
  expect(box.read("a.tar")).toContain("computed");
});
