import path from "node:path";
import { inEach, range, WORKERS } from "../work.js";
import { turbo } from "./turbo.js";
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

/** The same, but run from another built checkout. */
export function inCheckout(dir, tool = tsbuild) {
  const program = path.resolve(dir, "packages", "runner", "bin", "tsbuild.cjs");
  return {
    ...tool,
    name: `${tool.name}-baseline`,
    label: "baseline",
    version: () => versionOf(program),
    command: tool.command.with(0, program),
  };
}

export const workspaceSettings = (more) => `import { defineSettings, workspacePlugin } from "@tsbuild/runner";

export default defineSettings((settings) => {
  settings.apply(workspacePlugin);
  ${more}
});
`;

/** Turborepo's workspace, with a settings.ts and no build.ts. */
function adopting(name, more, flags = []) {
  const files = (packages, command) => ({ ...turbo.files(packages, command), "settings.ts": workspaceSettings(more) });
  return { ...tsbuild, name, files, command: [...tsbuild.command, ...flags] };
}

const DECLARED = `settings.configureTasks("build", (task) => {
    task.inputs.files("src/**");
    task.outputs.dir("dist");
    task.cacheable = true;
  });`;

export const WORKSPACES = {
  declared: adopting("workspace", DECLARED),
  traced: adopting("traced", 'settings.observe("build");'),
  byPackage: adopting("by-package", 'settings.observe("build");', ["-Ptsbuild.observe.mode=package"]),
};

/** Each package's command first reads the same 3,000 installed files, as a bundler or a linter does. */
export function readingInstalled(tool) {
  const installed = range(3000).map((index) => [`node_modules/dep${index % 60}/file${index}.js`, `// ${index}\n`]);
  const files = (packages, command) => ({
    ...tool.files(packages, `cat ../node_modules/dep*/*.js > /dev/null && ${command}`),
    ...Object.fromEntries(installed),
  });
  return { ...tool, name: `${tool.name}-installed`, files };
}
