import fs from "node:fs";
import { parseEnv } from "node:util";
import { parse as parseToml } from "smol-toml";
import { expect, test } from "vitest";
import { parse as parseYaml } from "yaml";
import { buildScript, example, sandbox, WITH_PLUGIN } from "../support/sandbox.js";

const generating = (body, files) =>
  sandbox({
    "settings.ts": WITH_PLUGIN,
    "build.ts": buildScript(`tasks.register("prep", Generate, (task) => { ${body} });`),
    ...files,
  });

test("each format's reader gets the data back", async () => {
  const flat = { A: "no", B: "1:30", C: "it's #1 $HOME", D: "two\nlines", E: " é ", F: "007", G: "" };
  const nested = { ...flat, list: [1, true, { deep: "0o14" }] };
  const box = generating(`
    for (const name of ["a.json", "a.yaml", "a.toml", "a.properties"]) task.file("out/" + name, () => (${JSON.stringify(nested)}));
    task.file("out/.env", async () => (${JSON.stringify(flat)}), { mode: 0o600 }).file("other/raw.json", "as it is");`);
  await box.succeeds("prep");
  expect(JSON.parse(box.read("out/a.json"))).toEqual(nested);
  for (const version of ["1.1", "1.2"]) expect(parseYaml(box.read("out/a.yaml"), { version })).toEqual(nested);
  expect(parseToml(box.read("out/a.toml"))).toEqual(nested);
  expect({ ...parseEnv(box.read("out/.env")) }).toEqual(flat);
  expect(box.read("out/a.properties")).toContain("D=two\\nlines\n");
  expect(box.read("out/a.properties")).toContain("list[2].deep=0o14\n");
  expect(box.read("other/raw.json")).toBe("as it is");
  expect(fs.statSync(box.path("out/.env")).mode & 0o777).toBe(0o600);
});

test("it follows the properties that it read, and removes a file that it no longer writes", async () => {
  const box = generating(`task.file("out/" + project.property("name"), () => ({ v: project.property("v") }));`);
  await box.succeeds("prep -Pname=a.json -Pv=1");
  expect(await box.outcome("prep -Pname=a.json -Pv=1 -Pother=2")).toBe("UP_TO_DATE");
  await box.succeeds("prep -Pname=a.json -Pv=2");
  expect(JSON.parse(box.read("out/a.json"))).toEqual({ v: "2" });
  await box.succeeds("prep -Pname=b.yml -Pv=2");
  expect(box.tree("out")).toEqual({ "b.yml": 'v: "2"\n' });
});

test.each([
  ["a.json", "{ port: Number('http') }", "'port' is NaN"],
  ["a.yaml", "{ list: [new Map()] }", "'list.0' is a Map"],
  ["a.toml", "{ a: { b: null } }", "'a.b' is null"],
  ["a.env", "{ a: { b: 1 } }", "'a.b' cannot be the name of a variable"],
  ["a.conf", "{ a: 1 }", "its name stands for no format"],
  ["a.json", "undefined", "its content is undefined"],
])("%s cannot hold %s, and nothing is written", async (name, data, message) => {
  const box = generating(`task.file("out/first.txt", "x").file("out/${name}", () => (${data}));`);
  expect((await box.fails("prep")).stderr).toContain(`Cannot generate out/${name}: ${message}`);
  expect(box.tree("out")).toEqual({});
});

test("checkEnvironments computes the files for every environment", async () => {
  const box = generating(`task.file("out/a.json", () => ({ host: project.property("host") }));`, {
    "tsbuild-qa.properties": "host=qa",
    "tsbuild-prod.properties": "",
  });
  const { output } = await box.fails("checkEnvironments");
  expect(output).toContain("qa: ok");
  expect(output).toMatch(/prod:\s+The property 'host' is not set/);
  expect(box.exists("out")).toBe(false);
});

test("the deployment example writes its three files", async () => {
  const box = example("deployment");
  await box.succeeds("prep --env qa");
  const read = (name) => parseYaml(box.read(`build/deploy/${name}`));
  expect(read("compose.yaml").services.shop.environment).toEqual({
    DB_PASSWORD: "pa$$word/9",
    DB_URL: "postgres://shop:pa%24word%2F9@db/shop",
  });
  expect(atob(read("secret.yaml").data.password)).toBe("pa$word/9");
  expect(read("values.yaml").ingress.map(({ host }) => host)).toEqual(["qa.example.com", "preview.example.com"]);
  await box.succeeds("prep --env qa --check");
  await box.succeeds("checkEnvironments --provided dbPassword");
});
