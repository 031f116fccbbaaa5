import path from "node:path";
import { inEach, WORKERS } from "../work.js";
import { versionOf } from "./version.js";

const PROGRAM = path.join(import.meta.dirname, "..", "..", "packages", "runner", "bin", "tsbuild.cjs");

export const tsbuild = {
  name: "tsbuild",
  label: "tsbuild",
  hasCache: true,
  version: () => versionOf(PROGRAM),
  command: [PROGRAM, "build", `--max-workers=${WORKERS}`],
  env: ({ home }) => ({ TSBUILD_USER_HOME: path.join(home, ".tsbuild") }),
  state: () => [".tsbuild"],
  commandsRun: (output) => Number(/(\d+) executed/.exec(output)?.[1] ?? 0),

  files: (packages, command) => ({
    "settings.ts": `import { defineSettings } from "@tsbuild/runner";

export default defineSettings((settings) => {
  settings.include(${packages.map(({ name }) => `"${name}"`).join(", ")});
});
`,
    ...inEach(
      packages,
      "build.ts",
      ({ name, needs }) => `import { defineBuild, Exec } from "@tsbuild/runner";

export default defineBuild((project) => {
  project.tasks.register("build", Exec, (task) => {
    task.description = "Builds ${name}.";
    task.shell("${command}");
    task.dependsOn(${needs.map((each) => `":${each}:build"`).join(", ")});
    task.inputs.files("src/**");
    task.outputs.dir("dist");
    task.cacheable = true;
  });
});
`,
    ),
  }),
};
