import path from "node:path";
import { inEach, WORKERS } from "../work.js";
import { versionOf } from "./version.js";

const FLAGS = ["--no-daemon", "--offline", "--build-cache", "--parallel", "--console=plain"];

export const gradle = {
  name: "gradle",
  label: "Gradle",
  note: "Gradle runs without its daemon, like the others. It is much faster with a warm one.",
  isSlowToPrepare: true,
  hasCache: true,
  isAvailable: () => versionOf("gradle") !== undefined,
  version: () => versionOf("gradle"),
  command: ["gradle", "build", `--max-workers=${WORKERS}`, ...FLAGS],
  env: ({ home }) => ({ GRADLE_USER_HOME: path.join(home, ".gradle"), JAVA_HOME: process.env.JAVA_HOME ?? "" }),
  state: () => [".gradle"],
  commandsRun: (output) => Number(/(\d+) executed/.exec(output)?.[1] ?? 0),

  files: (packages, command) => ({
    "settings.gradle": packages.map(({ name }) => `include '${name}'\n`).join(""),
    ...inEach(
      packages,
      "build.gradle",
      ({ needs }) => `task build(type: Exec) {
  commandLine 'sh', '-c', '${command}'
  dependsOn([${needs.map((each) => `':${each}:build'`).join(", ")}])
  inputs.dir 'src'
  outputs.dir 'dist'
  outputs.cacheIf { true }
}
`,
    ),
  }),
};
