import path from "node:path";
import { PEER_COMMANDS, VERSIONS } from "../peers.js";
import { inEach, json, WORKERS } from "../work.js";

const manifest = (name, build) => json({ name, scripts: { build: "wireit" }, wireit: { build } });

export const wireit = {
  name: "wireit",
  label: "Wireit",
  note: "Wireit is started directly, with the variables that `npm run` would set, so npm's start-up is not counted.",
  isInstalledPeer: true,
  isSlowToPrepare: true,
  hasCache: true,
  version: () => VERSIONS.wireit,
  command: [path.join(PEER_COMMANDS, "wireit")],
  env: ({ dir }) => ({
    npm_command: "run-script",
    npm_config_user_agent: "npm/10.0.0",
    npm_lifecycle_event: "build",
    npm_package_json: path.join(dir, "package.json"),
    WIREIT_CACHE: "local",
    WIREIT_LOGGER: "quiet-ci",
    WIREIT_PARALLEL: String(WORKERS),
  }),
  state: (names) => [".wireit", ...names.map((name) => `${name}/.wireit`)],
  commandsRun: (output) => Number(/Ran ([\d,]+) script/.exec(output)?.[1].replaceAll(",", "")),

  files: (packages, command) => ({
    "package.json": manifest("root", { dependencies: packages.map(({ name }) => `./${name}:build`) }),
    ...inEach(packages, "package.json", ({ name, needs }) =>
      manifest(name, {
        command,
        dependencies: needs.map((each) => `../${each}:build`),
        files: ["src/**"],
        output: ["dist/**"],
      }),
    ),
  }),
};
