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

const listed = async (lines, args = "") => {
  const box = sandbox({ "tsbuild.properties": lines.join("\n") });
  const report = JSON.parse((await box.succeeds(`properties --json ${args}`)).stdout);
  return Object.fromEntries(Object.entries(report).map(([name, { value }]) => [name, value]));
};

test("an unmistakable word counts anywhere in a name, and single names can be marked", async () => {
  const secret = ["DBPASSWORDPROD", "PRIVATE_KEY_BASE64", "PWD", "SECRET_KEY_BASE", "apiKeyProd", "passwordMinLength"];
  const open = ["OLDPWD", "SENTRY_DSN", "hookA", "passwordless", "secretary"];
  const box = sandbox({ "tsbuild.properties": [...secret, ...open].map((name) => `${name}=x`).join("\n") });
  expect((await secretNames(box)).sort()).toEqual(secret);
  expect((await secretNames(box, "-Ptsbuild.secrets=SENTRY_DSN,hook*,!passwordMinLength")).sort()).toEqual(
    [...secret.slice(0, -1), "SENTRY_DSN", "hookA"].sort(),
  );
});

test("secrets inside URLs and connection strings are masked, and nothing else there is", async () => {
  const cases = [
    "postgres://ann:«a/b+c»@host/db?user=x@y",
    "postgres://ann:«12/p@s/s»@host/db",
    "redis://:«abc/»@host",
    "https://ann:«pw»@host/@scope/name",
    "https://«ghp_0123456789abcdefghij»@host/repo.git",
    "https://host/a?page=1&access_token=«abc»&sig=«d%2F»",
    "Server=h;User Id=u;Password=«two words&more»;Pooling=true",
    "Driver={x};PWD=«{a;b}»;Uid=u",
    "jdbc:sqlserver://h:1433;user=u;password=«abc»",
    "AccountName=a;AccountKey=«abc==»",
    "host=h password=«'a b'» dbname=d",
    "ann:«p/w»@tcp(host:3306)/db",
    '{"user":"ann","password": "«a b»"}',
    "-Xmx2g -Djavax.net.ssl.trustStorePassword=«abc» -Da=b",
    "http://localhost:4873/@scope/name?by=a@b",
    "http://localhost:8080/users/ann@example.com",
    "ssh://git@host:22/repo",
  ];
  const values = await listed(cases.map((text, index) => `v${index}=${text.replace(/[«»]/g, "")}`));
  expect(cases.map((_, index) => values[`v${index}`])).toEqual(cases.map((text) => text.replace(/«.*?»/g, "******")));
});

test("a listing does not give away a password that other values hold by chance", async () => {
  const lines = ["dbPassword=postgres", "driver=org.postgresql.Driver", "user=postgres"];
  expect(await listed([...lines, "apiToken=0123456789abcdef", "header=Bearer 0123456789abcdef"])).toEqual({
    dbPassword: "******",
    driver: "org.postgresql.Driver",
    user: "postgres",
    apiToken: "******",
    header: "Bearer ******",
  });
  const box = sandbox({
    "tsbuild.properties": lines.join("\n"),
    "build.ts": buildScript(`project.setProperty("login", "ann/" + project.property("dbPassword"));`),
  });
  expect((await box.succeeds("properties")).stdout).toContain("ann/******");
});

test("a secret of several lines is masked line by line, in every format", async () => {
  const box = sandbox({
    "settings.ts": WITH_PLUGIN,
    "in/a.yml": "a:\n  b: |\n    @tlsKey@\n",
    "in/a.sh": "# @tlsKey@\ncat <<END\n@tlsKey@\nEND\n",
    "in/a.html": "<script>a = `@tlsKey@`</script>",
    "in/a.toml": 'a = "@tlsKey@"\nb = "@db@"',
    "build.ts": buildScript(`
      tasks.register("prep", Copy, (task) => task.from("in").into("out").filter(replaceTokens(project.filterTokens, { escape: "auto" })));
      tasks.register("show", (task) => task.doLast(() => {
        for (const name of fs.readdirSync("out")) console.log(fs.readFileSync("out/" + name, "utf8"));
      }));`),
  });
  const { output } = await box.succeeds(["prep", "show", '-PtlsKey=hidden$"<1\n  hidden\\2', "-Pdb=Uid=u;Pwd=hid"]);
  expect(output).toContain("b: |\n    ******\n      ******");
  expect(output).not.toContain("hid");
});
