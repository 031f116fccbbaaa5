import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { DEFINITIONS } from "../../packages/runner/src/cli/option-table.ts";
import { SCRATCH } from "../../packages/runner/src/phases/execution/observation/scratch-paths.ts";
import { VOLATILE_VARIABLES } from "../../packages/runner/src/phases/execution/observation/variables.ts";
import { ORDINARY_VARIABLES } from "../../packages/runner/src/system/processes/command.ts";
import { STRICT_TSCONFIG, typeErrors, withTools } from "../plugins/tools.js";
import { buildScript, conformanceCases, REPOSITORY, sandbox } from "../support/sandbox.js";

const read = (name) => fs.readFileSync(path.resolve(REPOSITORY, name), "utf8");
const MANUAL = fs.readdirSync(path.join(REPOSITORY, "docs")).filter((name) => name.endsWith(".md"));
const PAGES = ["README.md", ...MANUAL.map((name) => `docs/${name}`)];
const FOLLOWED_AS_A_READER = /plugins|environments/;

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
  expect(MANUAL.filter((name) => !read("README.md").includes(`(docs/${name})`))).toEqual([]);
});

test("the scripts on the reference pages type-check, and load", async () => {
  const box = withTools(sandbox({ "tsconfig.json": STRICT_TSCONFIG }));
  const scripts = PAGES.filter((page) => !FOLLOWED_AS_A_READER.test(page)).flatMap((page) =>
    Array.from(read(page).matchAll(/^```ts\n(.*?)^```$/gms), ([, text], index) => ({
      file: `${path.basename(page, ".md")}-${index}.ts`,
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
    read("docs/command-line.md")
      .replace(/ +/g, " ")
      .match(/^\| `-.*/gm),
  ).toEqual(rows);
});

test("the manual lists the ordinary variables", () => {
  const [list] = /^`PATH`.*?\n\n/ms.exec(read("docs/caching.md"));
  expect(list.match(/[\w*]+/g)).toEqual(ORDINARY_VARIABLES);
});

test("the manual lists what observing leaves out", () => {
  const page = read("docs/observing.md");
  expect(
    [...VOLATILE_VARIABLES, ...Object.values(SCRATCH).flat()].filter((name) => !page.includes(`\`${name}\``)),
  ).toEqual([]);
});

test("the page for Gradle users gives the reason for every case that differs", () => {
  const reasons = ["incremental", "properties-syntax", "property-layers", "replace-tokens", "task-graph"]
    .flatMap(conformanceCases)
    .flatMap(({ differs }) => differs ?? []);
  expect(reasons).not.toEqual([]);
  expect(reasons.filter((reason) => !read("docs/gradle.md").includes(reason))).toEqual([]);
});
