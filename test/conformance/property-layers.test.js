import fs from "node:fs";
import { expect, test } from "vitest";
import { buildScript, conformanceCases, sandbox, settingsScript } from "../support/sandbox.js";

const PROBE = `
export function probe(label, owner, { properties, systemProperties }) {
  const read = (names, get) => Object.fromEntries(names.map((name) => [name, get(name) ?? null]));
  console.log(JSON.stringify([label, {
    properties: read(properties[label] ?? [], (name) => owner.findProperty(name)),
    systemProperties: read(systemProperties, (name) => owner.systemProperty(name)),
    filterTokens: "filterTokens" in owner ? { ...owner.filterTokens } : undefined,
  }]));
}`;

function createBuild({ projects, applyTo, files, dirs = [], home, expect: expected }) {
  const wanted = JSON.stringify({
    properties: Object.fromEntries(
      Object.entries(expected.properties ?? {}).map(([label, values]) => [label, Object.keys(values)]),
    ),
    systemProperties: Object.keys(expected.systemProperties ?? {}),
  });
  const box = sandbox({ ...files, "probe.ts": PROBE });
  const imports = `import { probe } from ${JSON.stringify(box.path("probe.ts"))};`;
  const apply = (path) =>
    applyTo === "allprojects" && path === ":"
      ? "project.allProjects((each) => { each.apply(propertiesPlugin); });"
      : Array.isArray(applyTo) && applyTo.includes(path)
        ? "project.apply(propertiesPlugin);"
        : "";
  box.write({
    "settings.ts": settingsScript(
      `${applyTo === "settings" ? "settings.apply(propertiesPlugin);" : ""}
       settings.include(...${JSON.stringify(projects)});
       probe("settings", settings, ${wanted});`,
      imports,
    ),
  });
  for (const path of [":", ...projects]) {
    const script = `${apply(path)} tasks.register("probe", (task) => task.doLast(() => probe(project.path, project, ${wanted})));`;
    box.write({ [`.${path.replaceAll(":", "/")}/build.ts`]: buildScript(script, imports) });
  }
  for (const [name, text] of Object.entries(home)) box.write({ [`../home/${name}`]: text });
  for (const dir of dirs) fs.mkdirSync(box.path(dir), { recursive: true });
  return box;
}

/** The one difference that the cases do not mark: a default environment's name is a token too. */
function withDefaultEnvironment(tokens) {
  const property = tokens.propertiesPluginEnvironmentNameProperty ?? "environmentName";
  const dotted = property.replace(/[A-Z]/g, (letter) => `.${letter.toLowerCase()}`);
  return { [property]: "local", [dotted]: "local", ...tokens };
}

test.each(conformanceCases("property-layers"))("$name", async (testCase) => {
  const { args, env, expect: expected } = testCase;
  const result = await createBuild(testCase).run(["-q", "probe", ...args], { env });
  expect(result.exitCode, result.output).toBe(expected.fails ? 1 : 0);
  if (expected.fails) {
    for (const text of expected.mentions) expect(result.stderr).toContain(text);
    return;
  }
  const seen = result.stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const withPlugin = seen.filter(([, { filterTokens }]) => filterTokens);
  expect(Object.fromEntries(seen.map(([label, { properties }]) => [label, properties]))).toEqual(expected.properties);
  expect(Object.fromEntries(withPlugin.map(([label, { filterTokens }]) => [label, filterTokens]))).toEqual(
    Object.fromEntries(
      Object.entries(expected.filterTokens).map(([label, tokens]) => [label, withDefaultEnvironment(tokens)]),
    ),
  );
  expect((withPlugin[0] ?? seen.find(([label]) => label === ":"))[1].systemProperties).toEqual(
    expected.systemProperties,
  );
});
