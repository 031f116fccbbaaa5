import { WORKERS } from "../work.js";
import { versionOf } from "./version.js";

const outputOf = (name) => `${name}/dist/out.txt`;

export const make = {
  name: "make",
  label: "make",
  hasCache: false,
  isAvailable: () => versionOf("make") !== undefined,
  version: () => versionOf("make"),
  command: ["make", "--no-builtin-rules", `-j${WORKERS}`],
  state: () => [],
  commandsRun: (output) => output.match(/^cd /gm)?.length ?? 0,

  files(packages, command) {
    const rule = ({ name, needs }) =>
      `${outputOf(name)}: $(wildcard ${name}/src/*.txt) ${needs.map(outputOf).join(" ")}\n\tcd ${name} && ${command}\n`;
    const all = `.PHONY: all\nall: ${packages.map(({ name }) => outputOf(name)).join(" ")}\n`;
    return { Makefile: [all, ...packages.map(rule)].join("\n") };
  },
};
