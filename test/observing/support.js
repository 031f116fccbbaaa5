import { test } from "vitest";
import { findTracer } from "../../packages/runner/src/system/tracing/tracer.ts";
import { testWith } from "../support/programs.js";
import { REPOSITORY, sandbox, settingsScript } from "../support/sandbox.js";

const tracer = findTracer(`${REPOSITORY}/packages/runner/dist/tracer-linux-${process.arch}`);

/** `test`, if tasks can be observed in this mode here, and these programs are installed. */
export function testIn(mode, ...programs) {
  if (mode === "package" || tracer.program) return testWith("git", ...programs);
  console.warn(`Skipping tests that trace, because ${tracer.problem}.`);
  return test.skip;
}

/** A committed workspace whose packages, by folder, have these scripts, which are all observed. */
export function workspace(mode, packages, files = {}, more = "") {
  const manifests = Object.entries(packages).map(([name, { dependencies, ...scripts }]) => [
    `${name}/package.json`,
    JSON.stringify({ name, version: "1.0.0", type: "module", scripts, dependencies }),
  ]);
  return sandbox({
    ".gitignore": "dist\nnode_modules\n*.tsbuildinfo\n.env*\n.eslintcache\n",
    "package.json": JSON.stringify({ private: true, workspaces: Object.keys(packages) }),
    "tsbuild.properties": `tsbuild.observe.mode=${mode}\n`,
    "settings.ts": settingsScript(`settings.apply(workspacePlugin); settings.observe("*"); ${more}`),
    ...Object.fromEntries(manifests),
    ...files,
  }).commitAll();
}

export const SHARED = 'settings.configureTasks("build", (task) => { task.cacheable = true; });';
