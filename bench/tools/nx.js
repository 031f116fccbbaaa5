import fs from "node:fs";
import path from "node:path";
import { PEER_COMMANDS, PEER_MODULES, VERSIONS } from "../peers.js";
import { inEach, json, WORKERS } from "../work.js";

export const nx = {
  name: "nx",
  label: "Nx",
  isInstalledPeer: true,
  isSlowToPrepare: true,
  hasCache: true,
  version: () => VERSIONS.nx,
  command: [path.join(PEER_COMMANDS, "nx"), "run-many", "-t", "build", `--parallel=${WORKERS}`, "--outputStyle=static"],
  env: () => ({ NX_DAEMON: "false", NX_NO_CLOUD: "true", NX_TUI: "false", NX_INTERACTIVE: "false" }),
  state: () => [".nx"],
  commandsRun: (output) =>
    output.match(/^> mkdir .*/gm)?.length - (output.match(/^> nx run .*\[.*cache/gm)?.length ?? 0),
  finish: (folder) => fs.symlinkSync(PEER_MODULES, folder.path("node_modules")),

  files: (packages, command) => ({
    "package.json": json({ name: "root", private: true, devDependencies: { nx: VERSIONS.nx } }),
    "nx.json": json({
      analytics: false,
      neverConnectToCloud: true,
      targetDefaults: {
        build: {
          dependsOn: ["^build"],
          inputs: ["{projectRoot}/src/**", { dependentTasksOutputFiles: "**/out.txt" }],
          outputs: ["{projectRoot}/dist"],
          cache: true,
        },
      },
    }),
    ...inEach(packages, "project.json", ({ name, needs }) =>
      json({ name, implicitDependencies: needs, targets: { build: { command, options: { cwd: name } } } }),
    ),
  }),
};
