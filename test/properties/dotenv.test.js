import dotenv from "dotenv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseDotenv } from "../../packages/properties-plugin/src/dotenv/parser.ts";
import { buildScript, example, sandbox, settingsScript, WITH_PLUGIN } from "../support/sandbox.js";

const ON = "propertiesPluginDotenv=true\n";
const PREP = buildScript(
  'tasks.register("prep", Copy, (task) => task.from("in").into("out").filter(replaceTokens(project.filterTokens)));',
);
const listed = async (box, args = "") => JSON.parse((await box.succeeds(`properties --json ${args}`)).stdout);

test("any text gives the values that the dotenv package gives", () => {
  const piece = fc.constantFrom(
    ...["A", "b.c", "export ", "=", "=", ": ", ":", " ", "\t", "\n", "\n", "\r\n", "\nK=", "\nL=", "#", " # c"],
    ...['"', '"', "'", "'", "`", "\\", "\\n", "\\r", "é", "$x"],
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 24, size: "max" }), (pieces) => {
      const text = pieces.join("");
      const ours = Object.fromEntries(parseDotenv(text, () => {}).map(({ name, value }) => [name, value]));
      expect(ours).toEqual({ ...dotenv.parse(text) });
    }),
    { seed: 17, numRuns: 20_000 },
  );
});

test("values have their lines in any encoding, and lost text gets a warning", async () => {
  const text = '# note\r\nexport A="café\r\nb" # note\r\n\r\nB=pa#ss\r\nstray line\r\nC=\'open\r\n';
  for (const bytes of [
    Buffer.from(`\uFEFF${text}`),
    Buffer.from(`\uFEFF${text}`, "utf16le"),
    Buffer.from(text, "latin1"),
  ]) {
    const box = sandbox({ "settings.ts": WITH_PLUGIN, "tsbuild.properties": ON, ".env": bytes });
    const { stdout, stderr } = await box.succeeds("properties --json");
    expect(JSON.parse(stdout)).toMatchObject({
      A: { value: "café\nb", origin: ".env:2" },
      B: { value: "pa", origin: ".env:5" },
    });
    expect(stderr).toMatch(/\.env:5: .*'B' ends at its #.*\.env:6: This line is ignored.*\.env:7: .*opening quote/s);
  }
});

test("the files of combined environments are layered in order, project by project", async () => {
  const order = [
    ...["tsbuild.properties", ".env", "tsbuild-prod.properties", ".env.prod", ".env.prod.local"],
    ...["tsbuild-eu.properties", ".env.eu", "app/tsbuild.properties", "app/.env", "app/.env.prod"],
  ];
  const box = sandbox({
    "settings.ts": settingsScript('settings.include("app"); settings.apply(propertiesPlugin);'),
    ...Object.fromEntries([...order, ".env.local"].map((file) => [file, "v=1"])),
  });
  const { stdout } = await box.succeeds(`:app:properties --json --property v -PenvironmentName=prod,eu -P${ON.trim()}`);
  const { v } = JSON.parse(stdout);
  expect([v, ...v.beats].map(({ origin }) => origin).reverse()).toEqual(order.map((file) => `${file}:1`));
  expect((await box.fails("help -PenvironmentName=prod,ue")).stderr).toContain("The environment 'ue' has no");
  expect((await box.fails("help -PenvironmentName=prod,")).stderr).toContain("a name is missing");
  expect((await box.succeeds("checkEnvironments --environments prod+eu")).output).toContain("prod,eu: ok");
});

test("a file with a comma in its name is still one environment", async () => {
  const box = sandbox({ "settings.ts": WITH_PLUGIN, "tsbuild-a,b.properties": "v=whole" });
  expect((await listed(box, "-PenvironmentName=a,b")).v.value).toBe("whole");
});

test("they are read only on request, and samples and folders are no environments", async () => {
  const box = sandbox({ "settings.ts": WITH_PLUGIN, ".env.qa": "A=qa", ".env.local": "A=mine", ".env/bin/python": "" });
  box.write({ ".env.example": "A=", ".env.qa.sample": "A=", ".env.vault": "A=", ".env.stage.local": "A=s" });
  expect(await listed(box)).not.toHaveProperty("A");
  expect((await box.fails("help -PenvironmentName=qa")).stderr).toContain(
    ".env.qa is there, but is read only with propertiesPluginDotenv=true",
  );
  box.write({ "tsbuild.properties": ON });
  expect((await listed(box)).A.value).toBe("mine");
  expect(JSON.parse((await box.succeeds("environments --json")).stdout).environments).toEqual(["local", "qa", "stage"]);
  await box.fails("help -PenvironmentName=example");
});

test(".env may choose the environment, and what a task reads from it is an input", async () => {
  const box = sandbox({ "settings.ts": WITH_PLUGIN, "build.ts": PREP, "tsbuild.properties": ON, "in/a": "@HOST@" });
  box.write({ ".env": "environmentName=qa", ".env.qa": "HOST=one" });
  await box.succeeds("prep");
  expect(await box.write({ ".env.qa": "HOST=one\nOTHER=1" }).outcome("prep")).toBe("UP_TO_DATE");
  await box.write({ ".env.qa.local": "HOST=two" }).succeeds("prep");
  expect(box.read("out/a")).toBe("two");
});

test("--continuous notices a new .env file", async () => {
  const box = sandbox({ "settings.ts": WITH_PLUGIN, "build.ts": PREP, "in/a": "@v@" });
  const running = box.write({ "tsbuild.properties": `${ON}v=old` }).start("-t prep");
  await running.waitFor("Waiting for changes");
  box.write({ ".env.local": "v=new" });
  await running.waitFor("Waiting for changes", 2);
  expect(box.read("out/a")).toBe("new");
});

test("a .env that a task produces is not read back, even without a history", async () => {
  const box = sandbox({
    "settings.ts": WITH_PLUGIN,
    "build.ts": PREP.replace('into("out")', 'into(".")'),
    "tsbuild.properties": `${ON}HOST=base`,
    "tsbuild-qa.properties": "HOST=qa",
    "in/.env": "HOST=@HOST@",
  });
  await box.succeeds("prep -PenvironmentName=qa");
  expect((await listed(box)).HOST.value).toBe("base");
  await box.succeeds("prep");
  expect(box.read(".env")).toBe("HOST=base");

  await box.succeeds("prep -PenvironmentName=qa");
  box.remove(".tsbuild");
  await box.succeeds("prep");
  expect(box.read(".env")).toBe("HOST=base");
  expect((await listed(box)).HOST.origin).toBe("tsbuild.properties:2");
});

test("a personal .env file that git tracks gets a warning", async () => {
  const box = sandbox({ "settings.ts": WITH_PLUGIN, "tsbuild.properties": ON, ".env.local": "API_TOKEN=abcdefgh" });
  const { output } = await box.commitAll().succeeds("properties");
  expect(output).toContain(".env.local:1 holds the secret 'API_TOKEN', and the file is tracked by git");
  expect(output).not.toContain("abcdefgh");
});

test("the example runs its server, and writes its files", async () => {
  const box = example("dotenv");
  const { stdout } = await box.succeeds("exec -PenvironmentName=prod,eu -- node server.js");
  expect(stdout).toBe("The server would connect to db.eu.example.com.\n");
  await box.succeeds("prep checkEnvironments -PenvironmentName=prod");
  expect(JSON.parse(box.read("build/config/database.json"))).toEqual({
    database: "postgres://shop:example-only@db.us.example.com:5432/shop",
  });
});
