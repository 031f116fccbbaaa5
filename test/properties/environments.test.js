import { expect, test } from "vitest";
import { buildScript, example, sandbox, settingsScript, started } from "../support/sandbox.js";

const shop = () =>
  sandbox({
    "settings.ts": settingsScript('settings.include("app"); settings.apply(propertiesPlugin);'),
    "tsbuild.properties": "name=shop",
    "tsbuild-qa.properties": "host=qa\nport=1\ndbPassword=qa-secret\nbanner=hi",
    "tsbuild-prod.properties": "host=prod\nport=many",
    "app/gradle-stage.properties": "port=3",
    "app/in/conf.txt": "@name@\n@banner@ @db.password@",
    "app/build.ts": buildScript(`
      const digits = { "~standard": { validate: (text) => (/^\\d+$/.test(text) ? { value: Number(text) } : { issues: [{ message: "not a number" }] }) } };
      tasks.register("prep", Copy, (task) => {
        task.requiredProperty("port", digits);
        task.from("in").into("out").filter(replaceTokens(project.filterTokens));
      });
      tasks.register("deploy", (task) => task.requiredProperties("host", "dbPassword"));`),
  });

test("environments marks differences and gaps", async () => {
  const { stdout } = await shop().succeeds("-q environments");
  expect(stdout).toContain(`  Property    prod       qa      stage
! banner      (missing)  hi      (missing)
! dbPassword  (missing)  ******  (missing)
! host        prod       qa      (missing)
  name        shop       shop    shop
`);
  expect(stdout).toContain("tsbuild :app:environments");
});

test("environments --json has whole values and origins", async () => {
  const { environments, properties } = JSON.parse(
    (await shop().succeeds(":app:environments --json --show-secrets")).stdout,
  );
  expect(environments).toEqual(["prod", "qa", "stage"]);
  expect(properties.port).toMatchObject({
    differs: true,
    missingFrom: [],
    values: { stage: { value: "3", origin: "app/gradle-stage.properties:1" } },
  });
  expect(properties.dbPassword).toMatchObject({
    missingFrom: ["prod", "stage"],
    values: { prod: null, qa: { value: "qa-secret" } },
  });
});

test("environments fits 80 columns with many long values", async () => {
  const names = Array.from({ length: 9 }, (_, index) => `region-${index}`);
  const files = names.map((name) => [`tsbuild-${name}.properties`, `${"long".repeat(20)}=${name.repeat(20)}`]);
  const { stdout } = await shop().write(Object.fromEntries(files)).succeeds("-q environments");
  expect(stdout.split("\n").filter((line) => line.length > 80)).toEqual([]);
  for (const name of names) expect(stdout).toMatch(new RegExp(`Property.* ${name}`));
});

test("checkEnvironments reports every gap by environment, and runs and writes nothing", async () => {
  const box = shop();
  const result = await box.fails("checkEnvironments");
  const [, prod, stage] = result.stderr.split(/^ {2}(?:prod|stage):$/m);
  expect(result.stdout).toContain("qa: ok");
  expect(prod).toContain('invalid property port is "many" (tsbuild-prod.properties:2): not a number (for :app:prep)');
  expect(prod).toContain("no value for the token banner in app/in/conf.txt:2");
  expect(prod).toContain("missing property dbPassword (for :app:deploy)");
  expect(prod).not.toContain("missing property host");
  expect(stage).toContain("missing property host");
  expect(started(result)).toEqual([":checkEnvironments"]);
  expect(box.exists("app/out")).toBe(false);
});

test("checkEnvironments can be narrowed, and told what arrives later", async () => {
  const box = shop();
  await box.succeeds("checkEnvironments --environments qa");
  await box.succeeds("checkEnvironments --environments qa,prod --provided port,banner,dbPassword");
  expect((await box.fails("checkEnvironments --environments prdo")).stderr).toContain("Did you mean 'prod'?");
});

test("a script that fails for one environment is that environment's gap", async () => {
  const box = shop().write({ "build.ts": buildScript('project.property("banner");') });
  expect((await box.fails("checkEnvironments -PenvironmentName=qa")).stderr).toMatch(
    /prod:\n.*The property 'banner' is not set/,
  );
});

test("the example writes each environment's files, and passes its own check", async () => {
  const box = example("environments");
  await box.succeeds("prep -PenvironmentName=qa");
  expect(Object.keys(box.tree("config"))).toEqual([".env", "log4j.properties", "persistence.xml"]);
  expect(box.read("config/log4j.properties")).toContain("File=/var/log/orders-qa/orders.log");
  await box.fails("prep -PenvironmentName=prod");
  await box.succeeds("prep -PenvironmentName=prod", { env: { TSBUILD_PROJECT_dbPassword: "a<b" } });
  expect(box.read("config/persistence.xml")).toContain('value="a&lt;b"');
  await box.succeeds("checkEnvironments --provided dbPassword");
});

test.each(["environmentname", "enviromentName", "environment", "env"])(
  "-P%s is not taken for the environment in silence",
  async (name) => {
    const box = shop();
    expect((await box.succeeds(`projects -P${name}=qa`)).stderr).toContain("Did you mean -PenvironmentName=qa?");
    expect((await box.succeeds(`projects -P${name}=qa -PenvironmentName=local`)).stderr).toBe("");
  },
);

test("--env is not ignored in silence where the property has been renamed", async () => {
  const { stderr } = await shop().succeeds("projects --env qa -PpropertiesPluginEnvironmentNameProperty=stage");
  expect(stderr).toContain("Did you mean -Pstage=qa?");
});

test("the table cuts long values where they are alike", async () => {
  const files = ["dev", "prod", "qa", "stage"].map((name) => [
    `tsbuild-${name}.properties`,
    `host=database.internal.${name}.eu-west-1.example.com`,
  ]);
  const box = sandbox({
    "settings.ts": settingsScript("settings.apply(propertiesPlugin);"),
    ...Object.fromEntries(files),
  });
  expect((await box.succeeds("-q environments")).stdout).toMatch(/host .*\.dev\..*\.prod\..*\.qa\..*\.stage\./);
});
