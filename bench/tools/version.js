import { spawnSync } from "node:child_process";

/** The version that a program reports, or `undefined` if it is not on the path. */
export function versionOf(program) {
  return spawnSync(program, ["--version"], { encoding: "utf8" }).stdout?.match(/\d+(?:\.\d+)+/)?.[0];
}
