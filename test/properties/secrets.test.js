import { expect, test } from "vitest";
import { buildScript, sandbox, WITH_PLUGIN } from "../support/sandbox.js";

const secretNames = async (box, args = "") =>
  Object.entries(JSON.parse((await box.succeeds(`properties --json ${args}`)).stdout)).flatMap(([name, { value }]) =>
    value.includes("******") ? [name] : [],
  );

test("a property is secret by the last word of its name, and the words can be changed", async () => {
  const names = [
    "API_KEY",
    "PGPASSWORD",
    "aws.credentials",
    "cardPin",
    "client-secret",
    "dbPassword",
    "keyStore",
    "monkey",
    "npmToken",
    "tokenTtl",
  ];
  const box = sandbox({ "tsbuild.properties": names.map((name) => `${name}=x`).join("\n") });
  expect(await secretNames(box)).toEqual([
    "API_KEY",
    "PGPASSWORD",
    "aws.credentials",
    "client-secret",
    "dbPassword",
    "npmToken",
  ]);
  expect(await secretNames(box, "-Ptsbuild.secretWords=pin,!key,!password")).toEqual([
    "aws.credentials",
    "cardPin",
    "client-secret",
    "npmToken",
  ]);
});

test("a password in a URL is masked, and --show-secrets reveals it", async () => {
  const box = sandbox({ "tsbuild.properties": "db=postgres://ann:p@ss@host/db" });
  expect((await box.succeeds("properties")).stdout).toContain("postgres://ann:******@host/db");
  expect((await box.succeeds("properties --show-secrets")).stdout).toContain("postgres://ann:p@ss@host/db");
});

test("a secret is in no output, message, profile or state, even when it is printed in pieces", async () => {
  const box = sandbox({
    "tsbuild.properties": "dbPassword=beaten-value\nurl=https://ann:in-the-url@host",
    "build.ts": buildScript(`tasks.register("a", (task) => {
      task.outputs.dir("out");
      task.inputs.property("dbPassword", project.property("dbPassword"));
      task.doLast(async ({ logger, exec }) => {
        const secret = project.property("dbPassword");
        logger.debug("debug", secret, "beaten-value", "in-the-url");
        for (const character of secret + "\\n") process.stdout.write(character);
        await exec("node", ["-e", "console.error(process.argv[1]); process.exit(1)", secret]);
      });
    });`),
  });
  const { output } = await box.fails("a -d -s --profile -PdbPassword=hunter2hunter2");
  expect(output).toContain("debug ****** ****** ******\n******\n");
  for (const text of [
    output,
    ...Object.values(box.tree(".tsbuild/profile")),
    ...Object.values(box.tree(".tsbuild/tasks-1")),
  ]) {
    expect(text).not.toMatch(/hunter2|beaten-value|in-the-url/);
  }
});

test("a secret in the local file is warned of only while git tracks the file", async () => {
  const box = sandbox({ "settings.ts": WITH_PLUGIN, "tsbuild-local.properties": "host=x\ndbPassword=hunter2" });
  box.git("init");
  expect((await box.succeeds("help")).stderr).toBe("");
  box.commitAll();
  expect((await box.succeeds("help")).stderr).toContain(
    "tsbuild-local.properties:2 holds the secret 'dbPassword', and the file is tracked by git",
  );
  expect((await box.write({ "tsbuild-local.properties": "host=x" }).succeeds("help")).stderr).toBe("");
});

test("a secret stays masked however a template or a command has escaped it", async () => {
  const box = sandbox({
    "settings.ts": WITH_PLUGIN,
    "in/a.xml": "@dbPass@",
    "in/a.sh": `@dbPass@ "@dbPass@"`,
    "in/a.yml": `a: '@dbPass@'`,
    "in/a.properties": "@dbPass@",
    "build.ts": buildScript(`
      tasks.register("prep", Copy, (task) => task.from("in").into("out").filter(replaceTokens(project.filterTokens, { escape: "auto" })));
      tasks.register("show", Exec, (task) => task.command("sh", "-c", "cat out/*; exit 3", project.property("dbPass"), project.property("url")));`),
  });
  const { output } = await box.fails([
    "prep",
    "show",
    "-PdbPass=hunter&'$é2",
    "-Purl=jdbc:oracle:thin:scott/hunter3@db",
  ]);
  expect(output).toContain("exited with status 3");
  expect(output).not.toContain("hunter");
});
