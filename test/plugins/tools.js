import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { COMMAND, REPOSITORY } from "../support/sandbox.js";

const installed = (name) => fs.realpathSync(path.join(REPOSITORY, "node_modules", name));
const TSC = path.join(installed("typescript"), "bin", "tsc");

/** Puts what a plugin's author has installed into the folder above the project, where `npm install` leaves it alone. */
export function withTools(box) {
  for (const name of ["@tsbuild/runner", "@tsbuild/properties-plugin", "@types/node"])
    box.link(`../node_modules/${name}`, installed(name));
  box.link("../node_modules/@tsbuild/temporal-plugin", path.join(REPOSITORY, "packages", "temporal-plugin"));
  const programs = { tsc: TSC, tsx: path.join(installed("tsx"), "dist", "cli.mjs"), tsbuild: COMMAND };
  for (const [name, file] of Object.entries(programs)) {
    box.write({ [`../node_modules/.bin/${name}`]: `#!/bin/sh\nexec "${process.execPath}" "${file}" "$@"\n` });
    fs.chmodSync(box.path(`../node_modules/.bin/${name}`), 0o755);
  }
  return box;
}

/** Runs a program in the sandbox. npm is kept offline, with a cache of its own. */
export function execute(box, program, args, cwd = ".") {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_|TSBUILD_)/i.test(name));
  const npm = { offline: "true", audit: "false", fund: "false", update_notifier: "false", cache: box.path("../npm") };
  const env = box.env(Object.fromEntries(Object.entries(npm).map(([name, value]) => [`npm_config_${name}`, value])));
  return new Promise((resolve) => {
    execFile(
      program,
      args,
      { cwd: box.path(cwd), env: { ...Object.fromEntries(inherited), ...env } },
      (error, stdout, stderr) =>
        resolve({ exitCode: error?.code ?? error?.signal ?? 0, stdout, output: stdout + stderr }),
    );
  });
}

/** What a program that must succeed prints. */
export async function outputOf(box, program, args, cwd) {
  const { exitCode, stdout, output } = await execute(box, program, args, cwd);
  expect(exitCode, output).toBe(0);
  return stdout;
}

/** What the compiler says against the tsconfig.json in `cwd`: nothing, if all is well. */
export async function typeErrors(box, cwd) {
  const { exitCode, output } = await execute(box, process.execPath, [TSC, "-p", ".", "--noEmit"], cwd);
  return exitCode === 0 ? "" : output || `tsc ended with ${exitCode}`;
}

export const STRICT_TSCONFIG = JSON.stringify({
  compilerOptions: {
    target: "es2023",
    module: "preserve",
    types: ["node"],
    strict: true,
    noImplicitOverride: true,
    allowImportingTsExtensions: true,
    noEmit: true,
  },
});
