import fs from "node:fs";
import path from "node:path";
import { test } from "vitest";

/** Where `.ci/run` installs the packages of test/tools/package.json. */
export const TOOL_MODULES = path.join(import.meta.dirname, "..", "tools", "node_modules");

const SEARCHED = [...process.env.PATH.split(path.delimiter), "/usr/sbin"];

/** The path of a program, or of a package of test/tools given as `npm:name`, if it is installed. */
export function locate(name) {
  const places = name.startsWith("npm:")
    ? [path.join(TOOL_MODULES, name.slice("npm:".length))]
    : SEARCHED.map((dir) => path.join(dir, name));
  return places.find((place) => fs.existsSync(place));
}

/** `test` if all of these are installed. Otherwise `test.skip`, with a notice. */
export function testWith(...names) {
  const missing = names.filter((name) => !locate(name));
  if (missing.length === 0) return test;
  console.warn(`Skipping tests that need ${missing.join(", ")}. .ci/run installs them.`);
  return test.skip;
}
