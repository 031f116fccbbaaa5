import fs from "node:fs";
import path from "node:path";
import { PEER_COMMANDS, VERSIONS } from "../peers.js";
import { inEach, json, WORKERS } from "../work.js";

function lockfile(packages) {
  const link = (name) => `      ${name}:\n        specifier: workspace:*\n        version: link:../${name}\n`;
  const importer = ({ name, needs }) =>
    needs.length === 0 ? `  ${name}: {}\n` : `  ${name}:\n    dependencies:\n${needs.map(link).join("")}`;
  return `lockfileVersion: '9.0'\n\nimporters:\n  .: {}\n${packages.map(importer).join("")}`;
}

export const turbo = {
  name: "turbo",
  label: "Turborepo",
  note: "Turborepo starts the package manager for each task that it runs, which explains its edit and cold rows.",
  isInstalledPeer: true,
  hasCache: true,
  version: () => `${VERSIONS.turbo} with pnpm ${VERSIONS.pnpm}`,
  command: [path.join(PEER_COMMANDS, "turbo"), "run", "build", `--concurrency=${WORKERS}`, "--cache=local:rw"],
  path: [PEER_COMMANDS],
  env: () => ({ TURBO_TELEMETRY_DISABLED: "1", TURBO_NO_UPDATE_NOTIFIER: "1" }),
  state: (names) => [".turbo", ...names.map((name) => `${name}/.turbo`)],
  commandsRun: (output, total) => total - Number(/(\d+) cached, \d+ total/.exec(output)?.[1]),

  /** Starting pnpm 1,000 times takes minutes, so the unmeasured first build gets a stand-in that runs the command. */
  shortcut({ base, env }, command) {
    const dir = path.join(base, "stand-in");
    fs.mkdirSync(dir, { recursive: true });
    fs.writeFileSync(path.join(dir, "pnpm"), `#!/bin/sh\n[ "$1" = run ] || exit 1\n${command}\n`, { mode: 0o755 });
    return { PATH: dir + path.delimiter + env.PATH };
  },

  files: (packages, command) => ({
    "package.json": json({ name: "root", private: true, packageManager: `pnpm@${VERSIONS.pnpm}` }),
    "pnpm-workspace.yaml": 'packages:\n  - "p*"\nupdateNotifier: false\nmanagePackageManagerVersions: false\n',
    "pnpm-lock.yaml": lockfile(packages),
    "turbo.json": json({
      remoteCache: { enabled: false },
      tasks: { build: { dependsOn: ["^build"], inputs: ["src/**"], outputs: ["dist/**"] } },
    }),
    ...inEach(packages, "package.json", ({ name, needs }) =>
      json({
        name,
        version: "1.0.0",
        scripts: { build: command },
        dependencies: Object.fromEntries(needs.map((each) => [each, "workspace:*"])),
      }),
    ),
  }),
};
