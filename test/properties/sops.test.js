// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are properties files
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { locate, testWith } from "../support/programs.js";
import { buildScript, sandbox, WITH_PLUGIN } from "../support/sandbox.js";

const withSops = testWith("sops", "age-keygen");
const FILE = "tsbuild-prod.sops.properties";
const CLEAR = "# note\nlicence=c:\\\\new ${x} é\\n2\n\npin=42\nspare=unused-value\n";
const PROD = "-PenvironmentName=prod";
const FORMS = {
  dotenv: ["--input-type", "dotenv", "--output-type", "dotenv"],
  json: ["--input-type", "dotenv"],
  binary: [],
};

function encrypted(form, file = FILE, clear = CLEAR) {
  const box = sandbox({
    "settings.ts": WITH_PLUGIN,
    "tsbuild.properties": "propertiesPluginInterpolation=true\nhost=h\nanswer=42\nlogin=${host}/${pin}",
    "tsbuild-prod.properties": "pin=default",
    "build.ts": buildScript(`
      for (const name of ["prep", "plain"])
        tasks.register(name, Copy, (task) => task.from(name).into("out/" + name).filter(replaceTokens(project.filterTokens)));
      tasks.register("show", (task) => { const get = task.requiredProperty("licence"); task.doLast(() => console.log(get())); });
      tasks.register("hello", (task) => task.doLast(() => {}));`),
    "prep/a": "@licence@|@login@",
    "plain/a": "@host@",
    [file]: clear,
  });
  const key = box.path("../key.txt");
  execFileSync("age-keygen", ["-o", key], { stdio: "ignore" });
  const recipient = execFileSync("age-keygen", ["-y", key], { encoding: "utf8" }).trim();
  execFileSync("sops", ["encrypt", "--age", recipient, ...(FORMS[form] ?? []), "--in-place", file], { cwd: box.dir });
  const locked = {
    env: { XDG_CONFIG_HOME: box.path("../none"), SOPS_AGE_KEY: undefined, SOPS_AGE_KEY_FILE: undefined },
  };
  return { box, locked, keyed: { env: { SOPS_AGE_KEY_FILE: key } } };
}

withSops.each(Object.keys(FORMS))("the %s form arrives intact, and shows nowhere else", async (form) => {
  const { box, keyed } = encrypted(form);
  const calls = box.path("../calls");
  box.write({ "../bin/sops": `#!/bin/sh\necho >> '${calls}'\nexec '${locate("sops")}' "$@"\n`, "../tmp/.keep": "" });
  fs.chmodSync(box.path("../bin/sops"), 0o755);
  const env = {
    ...keyed.env,
    PATH: box.path("../bin") + path.delimiter + process.env.PATH,
    TMPDIR: box.path("../tmp"),
  };

  const { output } = await box.succeeds(`prep show ${PROD} --debug --profile`, { env });
  expect(box.read("out/prep/a")).toBe("c:\\new ${x} é\n2|h/42");
  expect(await box.outcome(`prep ${PROD}`, { env })).toBe("UP_TO_DATE");
  expect(box.read(calls)).toBe("\n\n");
  const left = [".tsbuild", "../tmp", "../home"].flatMap((dir) => Object.values(box.tree(dir)));
  expect([output, ...left].join()).not.toMatch(/new \$\{x\}|unused-value/);

  expect(JSON.parse((await box.succeeds(`properties --json ${PROD}`, keyed)).stdout)).toMatchObject({
    pin: { value: "******", secret: true, origin: expect.stringContaining(FILE) },
    login: { value: "******", secret: true },
    answer: { value: "42", secret: false },
  });
});

withSops.each([
  ["yaml", '# note\ndb:\n  pw: "a\\\\n #b\\n2"\n  hosts:\n    - h0\n    - name: 5432\n', 3],
  ["json", JSON.stringify({ db: { pw: "a\\n #b\n2", hosts: ["h0", { name: 5432 }] } }), 3],
  ["env", '# note\ndb.pw=a #b\\n2\ndb.hosts.0="h0"\ndb.hosts.1.name=5432\n', 2],
])("a .sops.%s file makes an environment, and shows its names without a key", async (type, clear, line) => {
  const file = `tsbuild-qa.sops.${type}`;
  const { box, keyed, locked } = encrypted("by extension", file, clear);
  box.write({ "prep/a": "@db.pw@|@db.hosts.0@|@db.hosts.1.name@" });
  await box.succeeds("prep -PenvironmentName=qa", keyed);
  expect(box.read("out/prep/a")).toBe(`a${type === "env" ? "" : "\\n"} #b\n2|h0|5432`);

  const { stdout } = await box.succeeds("properties --json -PenvironmentName=qa -Ppin=1", locked);
  expect(JSON.parse(stdout)["db.pw"]).toEqual({ value: "******", secret: true, origin: `${file}:${line}` });
  expect(stdout).not.toMatch(/"sops[._]/);
  await box.succeeds("checkEnvironments --environments qa --provided licence", locked);
  box.write({ [file]: clear });
  expect((await box.fails("prep -PenvironmentName=qa", keyed)).stderr).toContain(`${file} is not encrypted by sops`);
});

withSops("without a key or without sops, only what needs a value fails", async () => {
  const { box, locked, keyed } = encrypted("dotenv");
  await box.succeeds(`plain properties environments checkEnvironments ${PROD}`, locked);
  await box.succeeds(`show -Plicence=mine ${PROD}`, locked);
  const early = await box.fails(`plain show ${PROD}`, locked);
  expect(early.stderr).toContain(`Cannot decrypt ${FILE}: sops has no key for it.`);
  expect(early.tasks).toEqual([]);
  expect((await box.fails(`prep ${PROD}`, { env: { PATH: "" } })).stderr).toContain("sops is not installed");
  expect(box.exists("out/prep")).toBe(false);

  await box.succeeds(`prep ${PROD}`, keyed);
  await box.fails(`prep ${PROD}`, locked);
  await box.succeeds(`prep ${PROD}`, keyed);
  await box.write({ "prep/a": "@host@" }).succeeds(`prep ${PROD}`, locked);
  expect(box.read("out/prep/a")).toBe("h");
});

withSops("the binary form may hold any property, so none is guessed without a key", async () => {
  const { box, locked } = encrypted("binary");
  await box.succeeds(`hello show -Plicence=mine ${PROD}`, locked);
  expect((await box.fails(`prep ${PROD}`, locked)).stderr).toContain("hides its names");
  expect((await box.succeeds(`environments ${PROD}`, locked)).output).toContain("Some properties are not listed");
  expect((await box.fails("checkEnvironments", locked)).stderr).toContain(`${FILE} was not read`);
  await box.succeeds("checkEnvironments --provided licence", locked);
});

withSops("a changed file is refused, but not one that git has given CRLF", async () => {
  const { box, keyed } = encrypted("dotenv");
  const text = box.read(FILE);
  await box.write({ [FILE]: `\uFEFF${text.replaceAll("\n", "\r\n")}` }).succeeds(`prep ${PROD}`, keyed);
  box.write({ [FILE]: text.replace(/^spare=.*\n/m, "") });
  expect((await box.fails(`prep ${PROD}`, keyed)).stderr).toContain("was changed without sops");
  expect((await box.fails("checkEnvironments", keyed)).stderr).toContain("was changed without sops");
});

test("clear text in an encrypted file's place, and the reverse, are reported", async () => {
  const box = sandbox({
    "settings.ts": WITH_PLUGIN,
    [FILE]: "a=1",
    "tsbuild.properties": "\nb=ENC[AES256_GCM,data:x]",
  });
  expect((await box.fails(`help ${PROD}`)).stderr).toContain(`${FILE} is not encrypted by sops`);
  expect((await box.succeeds("help")).output).toContain("tsbuild.properties:2: the value of 'b' looks encrypted");
});
