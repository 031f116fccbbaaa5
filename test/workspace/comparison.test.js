import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect } from "vitest";
import { testWith } from "../support/programs.js";
import { sandbox, settingsScript, started } from "../support/sandbox.js";
import { MANAGERS, runnerOf, UNCONFIGURED } from "./managers.js";
import { registry } from "./registry.js";
import { json, printed } from "./support.js";

/** Set LAYOUTS to try more. */
const SEEDS = Array.from({ length: Number(process.env.LAYOUTS ?? 1) }, (_, index) => index + 1);
const sample = (arbitrary, seed) => fc.sample(arbitrary, { seed, numRuns: 1, unbiased: true })[0];

const PROBES = settingsScript(`
  settings.apply(workspacePlugin);
  settings.configureTasks("probe", (task) => task.dependsOn("^leaf"));`);
const manifest = (folder, rest) =>
  json({
    name: `p-${folder.replace(/\W/g, "-")}`,
    version: "1.0.0",
    folder,
    scripts: { probe: "exit 0", leaf: "exit 0" },
    ...rest,
  });
const folderOf = (task) => task.split(":").slice(1, -1).join("/");

/** By folder: the folders of the packages that it depends on. */
async function graphOf(box) {
  const { tasks } = JSON.parse((await box.succeeds("graph --json probe", { env: UNCONFIGURED })).stdout);
  const probes = tasks.filter((task) => task.path.endsWith(":probe"));
  return Object.fromEntries(probes.map((task) => [folderOf(task.path), task.dependsOn.map(folderOf).sort()]));
}

const FOLDERS = [
  "apps/a",
  "apps/.b",
  "apps/a/inner/c",
  "libs",
  "libs/d",
  "libs/d/test/e",
  "libs/.old/f",
  "libs/.old/test/g",
  "libs/h/i",
  ".tools/j",
  "libs/d/node_modules/k",
  "libs/bower_components/l",
  "more/o",
  "elsewhere/m",
  "elsewhere/m/n",
];
const TAKING = [
  "libs/*",
  "libs/**",
  "./more/*/",
  "libs/.*/*",
  "libs/.old/**",
  "apps/.*",
  "apps/**/c",
  ".tools/*",
  "{apps/a/inner,libs/h}/*",
  "libs/d/test/e",
  "libs/[d-h]",
  "libs/*/*",
];
const EXCLUDING = ["!libs/d", "!libs/d/**", "!**/test/**", "!libs/h/*", "!./libs/h/i", "!**/inner/*"];
const patterns = fc
  .tuple(fc.subarray(TAKING, { minLength: 2, maxLength: 6 }), fc.subarray(EXCLUDING, { maxLength: 3 }))
  .chain((both) => fc.shuffledSubarray(both.flat(), { minLength: both.flat().length }))
  .map((some) => ["apps/*", ...some]);

const BY_VERSION = [
  "^1.0.0",
  "1.2.0",
  "~1.2.0",
  "~1.1.0",
  "^0.1.0",
  "^0.2.0",
  ">=0.2.0 <2",
  "*",
  "0.1.0 || 1.2.0",
  "2.x",
];
const RANGES = {
  npm: [...BY_VERSION, "latest", "alias file:../NAME", "alias npm:NAME@*"],
  pnpm: [
    ...BY_VERSION,
    "latest",
    "workspace:*",
    "workspace:^",
    "alias workspace:NAME@*",
    "alias workspace:../NAME",
    "alias link:../NAME",
    "alias npm:NAME@^1.0.0",
    "catalog:",
    "catalog:old",
  ],
  "Yarn 1": [...BY_VERSION, "latest", "alias link:../NAME", "alias npm:NAME@*"],
  "Yarn 4": [
    ...BY_VERSION,
    "latest",
    "workspace:*",
    "workspace:~",
    "alias workspace:packages/NAME",
    "npm:^1.0.0",
    "alias npm:NAME@^1.0.0",
    "catalog:",
    "catalog:old",
  ],
};
const NAMES = ["a", "b", "c", "d", "e", "f"];
const CATALOGS = `catalog: ${json(Object.fromEntries(NAMES.map((name) => [name, "^1.0.0"])))}\ncatalogs: ${json({ old: Object.fromEntries(NAMES.map((name) => [name, "^0.1.0"])) })}\n`;
// Otherwise pnpm takes a later version from the registry, which nothing can know before an install.
const settingsOf = (name, linksByVersion) =>
  ({
    pnpm: `${CATALOGS}${linksByVersion ? "linkWorkspacePackages: true\npreferWorkspacePackages: true\n" : ""}`,
    "Yarn 4": `${CATALOGS}nodeLinker: node-modules\n${linksByVersion ? "" : "enableTransparentWorkspaces: false\n"}`,
  })[name];

/** Each package asks for all before it, in one of the ways that the manager knows. */
function dependenciesOf(ranges) {
  const field = fc.constantFrom("dependencies", "devDependencies", "optionalDependencies");
  const request = (target) =>
    fc.tuple(field, fc.constantFrom(...ranges)).map(([where, range]) => {
      const [, alias, rest] = /^(alias )?(.*)/.exec(range.replace("NAME", target));
      return { where, name: alias ? `as-${target}` : target, range: rest };
    });
  const version = fc.constantFrom("1.2.0", "1.2.0", "0.2.0", "1.3.0-beta.1");
  return fc.tuple(
    ...NAMES.map((name, index) =>
      fc.record({ name: fc.constant(name), version, requests: fc.tuple(...NAMES.slice(0, index).map(request)) }),
    ),
  );
}

/** The workspace's package that Node would load, if it is one. */
function resolved(box, from, name) {
  const found = [`${from}/node_modules/${name}`, `node_modules/${name}`]
    .map((each) => box.path(each))
    .find(fs.existsSync);
  const folder = path.relative(box.dir, fs.realpathSync(found));
  return folder.includes("node_modules") ? [] : [folder];
}

describe.each(Object.entries(MANAGERS))("beside the real %s", (name, manager) => {
  const test = testWith(manager.needs);

  test.each(SEEDS)("the packages are the same (layout %i)", async (seed) => {
    const chosen = sample(patterns, seed);
    const box = sandbox({
      "settings.ts": PROBES,
      ...manager.files(chosen, await registry([])),
      ...Object.fromEntries(FOLDERS.map((folder) => [`${folder}/package.json`, manifest(folder)])),
      "apps/a/package.json": manifest("apps/a", { private: true, workspaces: ["inner/*"] }),
      "apps/y/package.yaml": "name: y\nscripts:\n  probe: exit 0\n",
    });
    box.link("libs/linked", "../elsewhere/m");
    const listed = await manager.list(runnerOf(box, manager.program()), box);
    const real = (folders) =>
      folders
        .map((each) => path.relative(box.dir, fs.realpathSync(box.path(each))))
        .filter(Boolean)
        .sort();
    expect(real(Object.keys(await graphOf(box))), chosen.join(" ")).toEqual(real(listed));
  });

  test.each(SEEDS)("the dependencies are the same, before and after an install (layout %i)", async (seed) => {
    const packages = sample(dependenciesOf(RANGES[name]), seed);
    const url = await registry(["0.1.0", "0.2.0", "1.1.0", "1.2.0", "2.0.0"]);
    const box = sandbox({
      "settings.ts": PROBES,
      ...manager.files(["packages/*"], url, settingsOf(name, seed % 3 !== 2)),
    });
    for (const { requests, ...own } of packages) {
      for (const { where, name: key, range } of requests) own[where] = { ...own[where], [key]: range };
      box.write({ [`packages/${own.name}/package.json`]: manifest("", own) });
    }
    const before = await graphOf(box);
    await runnerOf(box, manager.program())(...manager.install);
    const installed = Object.fromEntries(
      packages.map(({ name: own, requests }) => [
        `packages/${own}`,
        requests.flatMap((request) => resolved(box, `packages/${own}`, request.name)).sort(),
      ]),
    );
    expect(await graphOf(box), json(packages)).toEqual(installed);
    expect(before, json(packages)).toEqual(installed);
  });

  test("a script runs as it would run it", async () => {
    const show = (label) => `node show.cjs ${label}`;
    const box = sandbox({
      "settings.ts": PROBES,
      ...manager.files(["app"], await registry([])),
      "app/package.json": manifest("app", {
        scripts: { prego: show("pre"), go: show("src/**/*.ts"), postgo: show("post") },
      }),
      "app/show.cjs": `const e = process.env;
        console.log("ran", e.npm_lifecycle_event, e.npm_package_name, e.npm_config_user_agent.split("/")[0], ...process.argv.slice(2));`,
      "app/src/top.ts": "",
      "app/src/d/mid.ts": "",
    });
    await runnerOf(box, manager.program())(...manager.install);
    const stdout = await runnerOf(box, manager.program(), { cwd: "app" })(
      "run",
      "go",
      ...(name === "npm" ? ["--"] : []),
      "x y",
    );
    const ours = await box.succeeds(["go", "--", "x y"], { env: UNCONFIGURED });
    expect(printed(ours, "ran")).toEqual(stdout.match(/(?<=^ran ).*/gm));
  });
});

testWith(MANAGERS["Yarn 4"].needs)("Plug'n'Play gives a script its dependencies", async () => {
  const manager = MANAGERS["Yarn 4"];
  const box = sandbox({
    "settings.ts": PROBES,
    ...manager.files(["*"], await registry(["1.0.0"]), ""),
    "lib/package.json": manifest("lib", { name: "lib", bin: "cli.js", scripts: { build: "echo ran lib" } }),
    "lib/cli.js": 'console.log("ran program");',
    "app/package.json": manifest("app", {
      dependencies: { lib: "workspace:*", far: "1.0.0" },
      scripts: { build: "lib && node main.cjs" },
    }),
    "app/main.cjs": 'console.log("ran", require("far/package.json").name);',
  });
  await runnerOf(box, manager.program())("install");
  expect(box.exists(".pnp.cjs")).toBe(true);
  expect(printed(await box.succeeds("build", { env: UNCONFIGURED }), "ran")).toEqual(["lib", "program", "far"]);
});

testWith(MANAGERS.pnpm.needs)("pnpm's shell-emulator is honoured, and hooks run once", async () => {
  const box = sandbox({
    "settings.ts": PROBES,
    ...MANAGERS.pnpm.files(["app"], await registry([]), "shellEmulator: true\n"),
    "app/package.json": manifest("app", { scripts: { prego: "echo ran pre", go: "echo ran **/*.ts" } }),
    "app/top.ts": "",
  });
  box.link("node_modules/.bin/pnpm", MANAGERS.pnpm.program());
  expect(printed(await box.succeeds("go", { env: UNCONFIGURED }), "ran")).toEqual(["pre", "top.ts"]);
});

testWith(MANAGERS.pnpm.needs).each([
  ["@shop/ui"],
  ["core..."],
  ["*s*", "!docs"],
  ["...^@shop/core"],
  ["@shop/app^..."],
  ["...ui..."],
  ["./libs/*"],
  ["./libs/**", "./apps/docs/"],
  ["...{libs/ui}", "!./apps/*"],
  ["!app..."],
])("--filter selects as pnpm does: %s", async (...filters) => {
  const needing = (name, ...needs) => ({
    name,
    dependencies: Object.fromEntries(needs.map((each) => [`@shop/${each}`, "workspace:*"])),
  });
  const packages = {
    "apps/app": needing("@shop/app", "ui", "icons"),
    "apps/docs": needing("docs"),
    "libs/ui": needing("@shop/ui", "core"),
    "libs/ui/icons": needing("@shop/icons"),
    "libs/core": needing("@shop/core"),
  };
  const box = sandbox({
    "settings.ts": PROBES,
    ...MANAGERS.pnpm.files(["apps/*", "libs/**"], await registry([])),
    ...Object.fromEntries(
      Object.entries(packages).map(([folder, rest]) => [`${folder}/package.json`, manifest(folder, rest)]),
    ),
  });
  const flags = filters.map((filter) => `--filter=${filter}`);
  const listed = await MANAGERS.pnpm.list(runnerOf(box, MANAGERS.pnpm.program()), box, ...flags);
  expect(
    started(await box.succeeds(["leaf", "-m", ...flags]))
      .map(folderOf)
      .sort(),
  ).toEqual(listed.filter(Boolean).sort());
});
