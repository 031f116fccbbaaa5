// Installs the last commit as users would, outside the checkout. It needs a package registry.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, inject, test } from "vitest";
import { testWith } from "../support/programs.js";
import { REPOSITORY, Sandbox } from "../support/sandbox.js";
import { run } from "./shell.js";

const { devDependencies } = JSON.parse(fs.readFileSync(path.join(REPOSITORY, "package.json"), "utf8"));
const TYPES = { typescript: devDependencies.typescript, "@types/node": devDependencies["@types/node"] };
const CHECK = "tsc --noEmit --strict --module nodenext --types node settings.ts";
const TEMPORAL_SETTINGS = `import { defineSettings } from "@tsbuild/runner";
import { temporalPlugin } from "@tsbuild/temporal-plugin";
export default defineSettings((settings) => settings.apply(temporalPlugin));`;

const shared = inject("shared");
const clone = { dir: path.join(shared, "clone"), home: path.join(shared, "home") };
const shell = (box, line) => run(shared, box, line);
const tarball = (name) => `"${clone.dir}/packages/${name}/build/tsbuild-${name}-0.1.0.tgz"`;
const TARBALLS = `${tarball("runner")} ${tarball("properties-plugin")}`;
const manifest = (fields) => JSON.stringify({ private: true, type: "module", ...fields });

const boxes = [];
afterAll(() => {
  for (const box of boxes) box.dispose();
}, 300_000);

function folder(files = {}) {
  const box = new Sandbox();
  boxes.push(box);
  return box.write(files);
}

async function example() {
  const box = folder();
  await shell(box, `git -C "${clone.dir}" archive HEAD:examples/environments | tar -x`);
  return box;
}

async function expectPrepToWork(box, command) {
  expect(await shell(box, `${command} prep -PenvironmentName=qa`)).toContain("> Task :prep\n");
  expect(box.read("config/.env")).toContain("ENVIRONMENT=qa");
}

/** The commands under a heading of the manual, for the clone. */
async function documented(heading) {
  const page = fs.readFileSync(path.join(REPOSITORY, "docs", "guides", "install.md"), "utf8");
  const [, commands] = /```sh\n(.*?)```/s.exec(page.slice(page.indexOf(`\n## ${heading}\n`)));
  const commit = (await shell(clone, "git rev-parse HEAD")).trim();
  const filled = commands.replaceAll("<address>", pathToFileURL(clone.dir)).replaceAll("<commit>", commit);
  return `set -e\n${filled.replaceAll("<clone>", clone.dir)}`;
}

/** One person installs tsbuild in a workspace and commits. Another builds a clone, when the first folder has gone. */
async function expectToServeATeam({ heading, exec, frozen, files = {}, types = TYPES, range = "workspace:*" }) {
  const build = "node -p process.env.npm_package_name";
  const first = folder({
    "package.json": manifest({ name: "shop", workspaces: ["packages/*"], devDependencies: types }),
    "packages/app/package.json": manifest({ name: "app", scripts: { build }, dependencies: { lib: range } }),
    "packages/lib/package.json": manifest({ name: "lib", version: "1.0.0", scripts: { build } }),
    "site/.keep": "",
    ".gitignore": "node_modules/\n.tsbuild/\n.yarn/\n.pnp.*\n",
    ...files,
  });
  await shell(first, `git init --quiet\n${await documented(heading)}`);
  const written = await shell(first, `${exec} tsbuild -p site init && ${exec} tsbuild init`);
  expect(written.match(/^(Wrote settings|Linked)/gm)).toEqual(["Wrote settings", "Wrote settings"]);
  await shell(first, "git add --all && git -c user.name=A -c user.email=a@example.com commit --quiet -m Install");

  const second = folder();
  await shell(second, `git clone --quiet "${first.dir}" .`);
  first.remove(".");
  await shell(second, frozen);
  const prep = `${exec} tsbuild -p site prep -PenvironmentName=qa`;
  expect(await shell(second, prep)).toContain("> Task :prep\n");
  expect(second.read("site/build/config/app.properties")).toContain("server.host=");
  expect(await shell(second, prep)).toContain("> Task :prep UP-TO-DATE");
  expect(await shell(second, `${exec} tsbuild build`)).toMatch(/^lib$.*^app$/ms);
  expect(await shell(second, `${exec} tsbuild --help`)).toContain("--max-workers");
  expect(await shell(second, "git status --porcelain")).toBe("");

  const check = `${exec} ${CHECK} site/settings.ts site/build.ts`;
  expect(await shell(second, check)).toBe("");
  second.write({ "site/build.ts": second.read("site/build.ts").replace("requiredProperties", "requiredPropertys") });
  await expect(shell(second, check)).rejects.toThrow("requiredPropertys");
  return second;
}

test("npm installs it from git, for a team", async () => {
  await expectToServeATeam({ heading: "npm", exec: "npx --no --", frozen: "npm ci", range: "*" });
});

test("pnpm installs it from git, for a team", async () => {
  const files = { "pnpm-workspace.yaml": "packages:\n  - packages/*\n" };
  await expectToServeATeam({ heading: "pnpm", exec: "pnpm exec", frozen: "pnpm install --frozen-lockfile", files });
});

test("Yarn installs the tarballs with Plug'n'Play, for a team", async () => {
  const box = await expectToServeATeam({
    heading: "Yarn",
    exec: "yarn",
    frozen: "yarn install --immutable",
    // TypeScript 7 does not know Plug'n'Play.
    types: { ...TYPES, typescript: "^5.9.0" },
  });
  expect([box.exists(".pnp.cjs"), box.exists("node_modules")]).toEqual([true, false]);
});

testWith("bun")("Bun installs the tarballs, for a team, and its runtime is refused", async () => {
  const box = await expectToServeATeam({ heading: "Bun", exec: "bun run", frozen: "bun install --frozen-lockfile" });
  // `bun run --bun` goes through a link in /tmp, which Bun does not mend if it leads to a Bun that has since been removed.
  await expect(shell(box, "bun node_modules/@tsbuild/runner/bin/tsbuild.cjs build")).rejects.toThrow(
    /runs on Node.*\n.*without --bun/,
  );
});

test("the README's first command works in a fresh clone, and leaves it clean", async () => {
  expect(inject("firstOutput")).toContain("File=/var/log/orders-qa/orders.log");
  expect(await shell(clone, "cat examples/environments/config/.env")).toContain("ENVIRONMENT=qa");
  expect(await shell(clone, "git status --porcelain")).toBe("");
});

test("a clone that was not built says so, and cannot be packed", async () => {
  const box = folder();
  await shell(box, `git clone --quiet "${clone.dir}" .`);
  await expect(shell(box, "node packages/runner/bin/tsbuild.cjs")).rejects.toThrow(
    /was not built.*\n.*pnpm@10 install/,
  );
  await expect(shell(box, "cd packages/runner && npm pack")).rejects.toThrow("lacks ./dist/types/index.d.ts");
});

test.each(["runner", "properties-plugin", "temporal-plugin"])("@tsbuild/%s is fit to be published", async (name) => {
  await shell(clone, `publint --strict ${tarball(name)}`);
  const output = await shell(clone, `cd packages/${name} && npm publish --dry-run 2>&1`);
  expect(output).toContain(`+ @tsbuild/${name}@`);
  expect(output).not.toContain("auto-corrected");
});

test("the Temporal plugin's tarball brings the SDK, which no clone has", async () => {
  expect(await shell(clone, "ls node_modules/.pnpm packages/temporal-plugin")).not.toContain("@temporalio");
  const box = folder({ "package.json": manifest({ devDependencies: TYPES }), "settings.ts": TEMPORAL_SETTINGS });
  await shell(box, `npm install --save-dev ${TARBALLS} ${tarball("temporal-plugin")}`);
  expect(await shell(box, `npx --no -- ${CHECK}`)).toBe("");
  const nowhere = [
    "temporal.address=127.0.0.1:1",
    "temporal.wait=1",
    "cache.remote.url=http://127.0.0.1:1",
    "cache.remote.push=true",
  ];
  const agent = `npx --no tsbuild agent ${nowhere.map((each) => `-Ptsbuild.${each}`).join(" ")}`;
  await expect(shell(box, agent)).rejects.toThrow("The Temporal server at 127.0.0.1:1 cannot be reached");
});

test("installed globally, it needs no node_modules, gives an editor its types, and starts a plugin", async () => {
  const box = await example();
  await shell(box, `npm install --global --prefix ../global ${TARBALLS}`);
  const command = box.path("../global/bin/tsbuild");
  await expectPrepToWork(box, command);
  expect(box.exists("node_modules")).toBe(false);

  await shell(box, `mkdir ../plugin && cd ../plugin && ${command} init --type plugin && npm install`);
  expect(box.read("../plugin/package.json") + box.read("../plugin/package-lock.json")).not.toMatch(/file:|global\/lib/);
  expect(await shell(box, `cd ../plugin && ${command} check`)).toMatch(/pass 2$/m);

  await shell(box, `${command} init`);
  const check = `../plugin/node_modules/.bin/${CHECK} build.ts --typeRoots ../plugin/node_modules/@types`;
  expect(await shell(box, `${check} --ignoreConfig`)).toBe("");
});

test.each([22, 24])("the example runs on Node %i", async (major) => {
  const box = await example();
  await shell(
    box,
    `npm install --prefix ../node node-${process.platform}-${process.arch}@${major} || npm install --prefix ../node node@${major}`,
  );
  const node = fs
    .readdirSync(box.path("../node/node_modules"))
    .map((name) => `../node/node_modules/${name}/bin/node`)
    .find((file) => fs.existsSync(box.path(file)));
  expect(await shell(box, `${node} --version`)).toMatch(`v${major}.`);
  const command = `${node} "${clone.dir}/packages/runner/bin/tsbuild.cjs"`;
  await expectPrepToWork(box, command);
  expect(await shell(box, `${command} prep -PenvironmentName=qa`)).toContain("UP-TO-DATE");
  expect(await shell(box, `${command} --help`)).toContain("--max-workers");
});
