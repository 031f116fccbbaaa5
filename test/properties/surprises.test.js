import { expect, test } from "vitest";
import { buildScript, sandbox, WITH_PLUGIN } from "../support/sandbox.js";

const KEY_LINE = "bWFkZSB1cCBmb3IgYSB0ZXN0LCBhbmQgbm90IGEga2V5IGF0IGFsbA12";

test("habits from other formats are read as Java does, and warned of by line", async () => {
  const lines = [
    'name="Corner Shop"',
    "export PORT=80",
    "export HOST=h",
    "size=5 # in MB",
    "tlsKey=-----BEGIN PRIVATE KEY-----",
    KEY_LINE,
    KEY_LINE,
    "-----END PRIVATE KEY-----",
    `other=${KEY_LINE}`,
    KEY_LINE,
    "last='x'",
  ];
  const { stdout, stderr } = await sandbox({ "tsbuild.properties": lines.join("\n") }).succeeds("properties --json");
  expect(JSON.parse(stdout)).toMatchObject({ name: { value: '"Corner Shop"' }, size: { value: "5 # in MB" } });
  expect(stderr.trim().split("\n")).toEqual([
    expect.stringMatching(/tsbuild.properties:1: The quotes .* Remove them/),
    expect.stringMatching(/tsbuild.properties:2: .*'PORT'. Remove the word 'export'/),
    expect.stringMatching(/tsbuild.properties:3: .*'HOST'/),
    expect.stringMatching(/tsbuild.properties:4: .*line of its own/),
    expect.stringMatching(/tsbuild.properties:5: The value of 'tlsKey' .*several lines/),
    expect.stringMatching(/tsbuild.properties:9: The value of 'other' .*several lines/),
    expect.stringMatching(/tsbuild.properties:11: The quotes/),
  ]);
  expect(stderr + Object.keys(JSON.parse(stdout))).not.toContain(KEY_LINE);
});

test("what Gradle projects hold gets no warning", async () => {
  const text = String.raw`color=#fff
palette=red #f00
url=https://example.com/#top
title=Fixes issue #12 in C# code
org.gradle.jvmargs=-Xmx2g -Dkotlin.daemon.jvm.options="-Xmx1g" -XX:+UseParallelGC
kotlin.daemon.jvmargs="-Xmx1g"
args="a" "b"
export=true
meant=\"quoted" \# too
signingKey=-----BEGIN KEY-----\n\
  ${KEY_LINE}\n\
  -----END KEY-----
`;
  expect((await sandbox({ "gradle.properties": text }).succeeds("help")).stderr).toBe("");
});

const requiring = () =>
  sandbox({
    "settings.ts": WITH_PLUGIN,
    "tsbuild.properties": "host=h\nsuffix=",
    "tsbuild-qa.properties": "",
    "build.ts": buildScript(`tasks.register("a", (task) => task.requiredProperties("host", "suffix"));`),
  });

test("an empty variable or option that blanks a required property is pointed out", async () => {
  const box = requiring();
  expect((await box.succeeds("a", { env: { TSBUILD_PROJECT_host: "" } })).stderr).toContain(
    "'host' is empty in TSBUILD_PROJECT_host, which hides the value from tsbuild.properties:1",
  );
  expect((await box.succeeds("a -Phost=")).stderr).toContain("'host' is empty in -P");
  expect((await box.succeeds("a -Psuffix=")).stderr).toBe("");
});

test("-DenvironmentName is pointed out, unless it agrees", async () => {
  const box = requiring();
  expect((await box.succeeds("a -DenvironmentName=qa")).stderr).toContain("Did you mean -PenvironmentName=qa?");
  expect((await box.succeeds("a -DenvironmentName=qa -PenvironmentName=qa")).stderr).toBe("");
});
