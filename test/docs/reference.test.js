import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { DEFINITIONS } from "../../packages/runner/src/cli/option-table.ts";
import { SCRATCH } from "../../packages/runner/src/phases/execution/observation/scratch-paths.ts";
import { VOLATILE_VARIABLES } from "../../packages/runner/src/phases/execution/observation/variables.ts";
import { ORDINARY_VARIABLES } from "../../packages/runner/src/system/processes/command.ts";
import { STRICT_TSCONFIG, typeErrors, withTools } from "../plugins/tools.js";
import { buildScript, conformanceCases, REPOSITORY, sandbox } from "../support/sandbox.js";
import { isWalkthrough, MANUAL, read } from "./pages.js";

const PAGES = ["README.md", ...MANUAL];

function anchorsOf(file) {
  return Array.from(read(file).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const links = Array.from(read(page).matchAll(/\]\(([^)\s]+)\)/g), ([, link]) => link);
  const broken = links.filter((link) => {
    const [name, anchor] = link.split("#");
    const file = path.join(REPOSITORY, name ? path.join(path.dirname(page), name) : page);
    return !fs.existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  });
  expect(broken).toEqual([]);
});

test("the README lists every page", () => {
  expect(MANUAL.filter((name) => !read("README.md").includes(`(${name})`))).toEqual([]);
});

test("the scripts on the reference pages type-check, and load", async () => {
  const box = withTools(sandbox({ "tsconfig.json": STRICT_TSCONFIG }));
  const scripts = PAGES.filter((page) => !isWalkthrough(page)).flatMap((page) =>
    Array.from(read(page).matchAll(/^```ts\n(.*?)^```$/gms), ([, text], index) => ({
      file: `${page.replace(/\W/g, "-")}-${index}.ts`,
      text,
    })),
  );
  expect(scripts.length).toBeGreaterThan(10);
  for (const { file, text } of scripts) box.write({ [file]: text });
  box.write({ "build.ts": buildScript("", scripts.map(({ file }) => `import "./${file}";`).join("")) });
  expect(await typeErrors(box)).toBe("");
  await box.succeeds("tasks");
});

test("the manual's options are those of the table", () => {
  const rows = DEFINITIONS.map(([name, { kind, short, value, choices, property, describe }]) => {
    const shown = value ? `<${value}>` : choices?.join("\\|");
    const forms = { flag: `--${name}`, toggle: `--[no-]${name}`, "optional value": `--${name}[=${shown}]` };
    const flags = `${short ? `\`-${short}\`, ` : ""}\`${forms[kind] ?? `--${name} ${shown}`}\``;
    return `| ${flags} | ${describe} | ${property ? `\`tsbuild.${property}\` ` : ""}|`;
  });
  expect(
    read("docs/reference/command-line.md")
      .replace(/ +/g, " ")
      .match(/^\| `-.*/gm),
  ).toEqual(rows);
});

test("the manual lists the ordinary variables", () => {
  const [list] = /^`PATH`.*?\n\n/ms.exec(read("docs/reference/variables.md"));
  expect(list.match(/[\w*]+/g)).toEqual(ORDINARY_VARIABLES);
});

test("the manual lists what observing leaves out", () => {
  const page = read("docs/reference/variables.md") + read("docs/reference/observation.md");
  expect(
    [...VOLATILE_VARIABLES, ...Object.values(SCRATCH).flat()].filter((name) => !page.includes(`\`${name}\``)),
  ).toEqual([]);
});

test("the page for Gradle users gives the reason for every case that differs", () => {
  const reasons = ["incremental", "properties-syntax", "property-layers", "replace-tokens", "task-graph"]
    .flatMap(conformanceCases)
    .flatMap(({ differs }) => differs ?? []);
  expect(reasons).not.toEqual([]);
  expect(reasons.filter((reason) => !read("docs/guides/from-gradle.md").includes(reason))).toEqual([]);
});
