// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are .env files
import { execFileSync, spawn } from "node:child_process";
import { expect, onTestFinished, test } from "vitest";
import { testWith } from "../support/programs.js";
import { buildScript, sandbox, WITH_PLUGIN } from "../support/sandbox.js";

const withDotenv = (files) =>
  sandbox({
    "settings.ts": WITH_PLUGIN,
    "tsbuild.properties": "propertiesPluginDotenv=true\npropertiesPluginInterpolation=true",
    "build.ts": buildScript(
      'tasks.register("prep", Copy, (task) => task.from("in").into("out").filter(replaceTokens(project.filterTokens)));',
    ),
    "in/a": "@V@",
    ...files,
  });
const listed = async (box, options) => JSON.parse((await box.succeeds("properties --json", options)).stdout);

testWith("docker-compose")("values are those that Compose gives", async () => {
  const references = ["SET", "EMPTY", "UNSET", "OUTER"].flatMap((name) =>
    ["-", ":-", "+", ":+"].flatMap((operator) => [`\${${name}${operator}d}`, `"a \${${name}${operator}\${SET}-x}"`]),
  );
  const values = [...references, "'${SET}'", '"\\${SET} \\$5"', "$${SET}", "${SET:?no}", "${EMPTY?no}"];
  const lines = [...values.map((value, at) => `V${at}=${value}`), "OWN=${OWN:-d}", "GIVEN=${GIVEN:-d}"];
  const box = withDotenv({
    ".env": ["SET=s", "EMPTY=", ...lines].join("\n"),
    "compose.yaml": "services: { app: { image: none, env_file: .env } }",
  });
  const env = { OUTER: "o", GIVEN: "g" };
  const config = execFileSync("docker-compose", ["-p", "test", "config", "--format", "json"], {
    cwd: box.dir,
    env: { ...process.env, ...env },
  });
  const ours = await listed(box, { env });
  // Compose prints a Compose file, in which a dollar sign is doubled.
  const theirs = Object.entries(JSON.parse(config).services.app.environment);
  expect(theirs).toHaveLength(lines.length + 2);
  for (const [name, value] of theirs) expect(ours[name].value, name).toBe(value.replaceAll("$$", "$"));
});

test("a value's own name means the one it overrides, and a hyphen may be part of a name", async () => {
  const box = withDotenv({ ".env": "V=a\ndb-host=h", ".env.local": "V=${V},${db-host}\nW=${NONE:?ask Ann}" });
  await box.succeeds("prep");
  expect(box.read("out/a")).toBe("a,h");
  expect((await box.fails("properties")).stderr).toContain(".env.local:2: 'W' needs 'NONE', which is not set: ask Ann");
});

test("a variable in a value is an input, and may make it secret", async () => {
  const box = withDotenv({ ".env": "V=${APP_PORT:-80}\nW=a/${API_TOKEN:-}" });
  for (const port of [undefined, undefined, "81", "81", "82", undefined]) {
    await box.succeeds("prep", { env: { APP_PORT: port } });
    expect(box.read("out/a")).toBe(port ?? "80");
  }
  expect((await listed(box, { env: { API_TOKEN: "abc" } })).W).toMatchObject({ value: "******", secret: true });
});

test("$NAME and dotenvx's ciphertext stay as they are, with a warning if they are used", async () => {
  const box = withDotenv({ ".env": "HOST=h\nV=$HOST $unknown\nW=encrypted:BAb1\nUNUSED=encrypted:BAb2" });
  const { stderr } = await box.write({ "in/a": "@V@ @W@" }).succeeds("prep");
  expect(box.read("out/a")).toBe("$HOST $unknown encrypted:BAb1");
  expect(stderr).toMatch(/\.env:2: \$HOST in the value of 'V'.*\.env:3: the value of 'W' looks encrypted/s);
  expect(stderr).not.toMatch(/unknown|UNUSED/);
});

test("exec warns of the caller's variables that it changes", async () => {
  const box = withDotenv({ ".env": "A=file\nB=same\nC=${C}:more" });
  const { stderr } = await box.succeeds(["exec", "--", process.execPath, "-v"], { env: { A: "a", B: "same", C: "c" } });
  expect(stderr).toContain("variables of the caller: A (.env:1). ");
});

testWith("mkfifo")("a named pipe is read once in each build", async () => {
  const box = withDotenv({ "tsbuild-qa.properties": "", "tsbuild-prod.properties": "" });
  execFileSync("mkfifo", [box.path(".env")]);
  for (const [index, args] of ["prep", "prep", "prep", "prep checkEnvironments"].entries()) {
    // It writes once, so a second read would fail.
    const writer = spawn("sh", ["-c", `echo V=${index} > .env`], { cwd: box.dir });
    onTestFinished(() => writer.kill());
    await box.succeeds(args);
    expect(box.read("out/a")).toBe(String(index));
  }
});
