// Installs the last commit as users would, outside the checkout. It needs a package registry.
import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { example, REPOSITORY, Sandbox } from "../support/sandbox.js";

const { devDependencies } = JSON.parse(fs.readFileSync(path.join(REPOSITORY, "package.json"), "utf8"));
const TYPES = `"typescript@${devDependencies.typescript}" "@types/node@${devDependencies["@types/node"]}"`;
const CHECK = "npx --no -- tsc --noEmit --strict --module nodenext --types node settings.ts build.ts";
const TEMPORAL_SETTINGS = `import { defineSettings } from "@tsbuild/runner";
import { temporalPlugin } from "@tsbuild/temporal-plugin";
export default defineSettings((settings) => settings.apply(temporalPlugin));`;
const clone = new Sandbox();

function shell(box, line) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(?!config_(registry|cache|userconfig))/i.test(name),
  );
  const withoutOurs = process.env.PATH.split(path.delimiter).filter((dir) => !dir.startsWith(REPOSITORY));
  const env = { ...Object.fromEntries(inherited), PATH: withoutOurs.join(path.delimiter), TSBUILD_USER_HOME: box.home };
  try {
    return execSync(line, { cwd: box.dir, env, encoding: "utf8", stdio: "pipe" });
  } catch (error) {
    throw new Error(`${line}\n${error.stdout}${error.stderr}`);
  }
}

function expectPrepToWork(box, command) {
  expect(shell(box, `${command} prep -PenvironmentName=qa`)).toContain("> Task :prep\n");
  expect(box.read("config/.env")).toContain("ENVIRONMENT=qa");
  expect(shell(box, `${command} --help`)).toContain("--max-workers");
}

const consumer = () => example("environments").write({ "package.json": '{ "private": true, "type": "module" }' });
const tarballs = () =>
  ["runner", "properties-plugin"]
    .map((name) => `"${clone.path(`packages/${name}/build/tsbuild-${name}-0.1.0.tgz`)}"`)
    .join(" ");

let firstOutput;
beforeAll(() => {
  shell(clone, `git clone --quiet "${REPOSITORY}" .`);
  firstOutput = shell(clone, /^npx --yes pnpm.* prep .*$/m.exec(clone.read("README.md"))[0]);
  shell(clone, "npx --no tsbuild pack");
});
afterAll(() => clone.dispose());

test("the README's first command works in a fresh clone, and leaves it clean", () => {
  expect(firstOutput).toContain("File=/var/log/orders-qa/orders.log");
  expect(clone.read("examples/environments/config/.env")).toContain("ENVIRONMENT=qa");
  expect(shell(clone, "git status --porcelain")).toBe("");
});

test.each([
  ["a git URL with npm", () => `npm install --save-dev "git+${pathToFileURL(clone.dir)}" ${TYPES}`],
  ["the tarballs with npm", () => `npm install --save-dev ${tarballs()} ${TYPES}`],
  ["the tarballs with pnpm", () => `npx --yes pnpm@10 add --save-dev ${tarballs()} ${TYPES}`],
])("installed from %s, it runs prep, and the scripts type-check", (_, install) => {
  const box = consumer();
  shell(box, install());
  expectPrepToWork(box, "npx --no -- tsbuild");
  expect(shell(box, CHECK)).toBe("");
  box.write({ "build.ts": box.read("build.ts").replace("requiredProperties", "requiredPropertys") });
  expect(() => shell(box, CHECK)).toThrow("requiredPropertys");
});

test("the Temporal plugin's tarball brings the SDK, which no clone has", () => {
  expect(shell(clone, "ls node_modules/.pnpm packages/temporal-plugin")).not.toContain("@temporalio");
  const box = consumer().write({ "settings.ts": TEMPORAL_SETTINGS });
  box.remove("build.ts");
  const plugin = clone.path("packages/temporal-plugin/build/tsbuild-temporal-plugin-0.1.0.tgz");
  shell(box, `npm install --save-dev ${tarballs()} "${plugin}" ${TYPES}`);
  expect(shell(box, CHECK.replace(" build.ts", ""))).toBe("");
  const nowhere = [
    "temporal.address=127.0.0.1:1",
    "temporal.wait=1",
    "cache.remote.url=http://127.0.0.1:1",
    "cache.remote.push=true",
  ];
  const agent = `npx --no tsbuild agent ${nowhere.map((each) => `-Ptsbuild.${each}`).join(" ")}`;
  expect(() => shell(box, agent)).toThrow("The Temporal server at 127.0.0.1:1 cannot be reached");
});

test("installed globally, it runs prep with no node_modules, and init gives an editor its types", () => {
  const box = example("environments");
  shell(box, `npm install --global --prefix ../global ${tarballs()}`);
  expectPrepToWork(box, "../global/bin/tsbuild");
  expect(box.exists("node_modules")).toBe(false);

  shell(box, `npm install --prefix .. ${TYPES} && ../global/bin/tsbuild init`);
  expect(shell(box, `../node_modules/.bin/${CHECK.replace("npx --no -- ", "")} --ignoreConfig`)).toBe("");
});

test.each([22, 24])("the example runs on Node %i", (major) => {
  const box = example("environments");
  shell(
    box,
    `npm install --prefix ../node node-${process.platform}-${process.arch}@${major} || npm install --prefix ../node node@${major}`,
  );
  const node = fs
    .readdirSync(box.path("../node/node_modules"))
    .map((name) => `../node/node_modules/${name}/bin/node`)
    .find((file) => fs.existsSync(box.path(file)));
  expect(shell(box, `${node} --version`)).toMatch(`v${major}.`);
  const command = `${node} "${clone.path("packages/runner/bin/tsbuild.cjs")}"`;
  expectPrepToWork(box, command);
  expect(shell(box, `${command} prep -PenvironmentName=qa`)).toContain("UP-TO-DATE");
});
