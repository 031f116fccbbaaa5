import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { locate, TOOL_MODULES } from "../support/programs.js";
import { json } from "./support.js";

const BERRY = path.join(TOOL_MODULES, "@yarnpkg/cli-dist/bin/yarn.js");
const lines = (text) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** The real package managers: what marks a workspace as theirs, and how to install it and list its packages' folders. */
export const MANAGERS = {
  npm: {
    needs: "npm",
    program: () => fs.realpathSync(locate("npm")),
    files: (patterns, url) => ({
      "package.json": json({ name: "root", workspaces: patterns }),
      ".npmrc": `registry=${url}\naudit=false\nfund=false\nupdate-notifier=false\n`,
    }),
    install: ["install"],
    list: async (run) =>
      Object.values(JSON.parse(await run("pkg", "get", "folder", "--workspaces", "--json"))).map(
        (each) => each.folder ?? each,
      ),
  },
  pnpm: {
    needs: "npm:pnpm",
    program: () => path.join(TOOL_MODULES, "pnpm/bin/pnpm.cjs"),
    files: (patterns, url, more = "") => ({
      "package.json": json({ name: "root", packageManager: "pnpm@10.0.0" }),
      "pnpm-workspace.yaml": `packages:\n${patterns.map((each) => `  - "${each}"\n`).join("")}${more}`,
      ".npmrc": `registry=${url}\nmanage-package-manager-versions=false\nupdate-notifier=false\n`,
    }),
    install: ["install", "--no-frozen-lockfile"],
    list: async (run, box, ...args) =>
      JSON.parse((await run("ls", "-r", "--depth=-1", "--json", ...args)) || "[]").map((each) =>
        path.relative(box.dir, each.path),
      ),
  },
  "Yarn 1": {
    needs: "npm:yarn",
    program: () => path.join(TOOL_MODULES, "yarn/bin/yarn.js"),
    files: (patterns, url) => ({
      "package.json": json({ name: "root", private: true, workspaces: patterns }),
      "yarn.lock": "# yarn lockfile v1\n",
      ".npmrc": `registry=${url}\n`,
      ".yarnrc": `registry "${url}"\ndisable-self-update-check true\n`,
    }),
    install: ["install", "--non-interactive"],
    list: async (run) =>
      Object.values(JSON.parse(await run("--silent", "workspaces", "info"))).map(({ location }) => location),
  },
  "Yarn 4": {
    needs: "npm:@yarnpkg/cli-dist",
    program: () => BERRY,
    files: (patterns, url, more = "nodeLinker: node-modules\n") => ({
      "package.json": json({ name: "root", workspaces: patterns }),
      "yarn.lock": "",
      ".yarnrc.yml": `yarnPath: ${json(BERRY)}\nnpmRegistryServer: "${url}"\nunsafeHttpWhitelist: ["127.0.0.1"]\nenableTelemetry: false\nenableImmutableInstalls: false\nenableHardenedMode: false\n${more}`,
    }),
    install: ["install"],
    list: async (run) => lines(await run("workspaces", "list", "--json")).map(({ location }) => location),
  },
};

/** Variables through which the machine, or whatever runs the tests, would configure a package manager. */
export const UNCONFIGURED = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^(?:npm_|yarn_|pnpm_|xdg_|corepack_)|_proxy$/i.test(name))
    .map((name) => [name, undefined]),
);

/** A function that runs a program for Node in a sandbox, and gives its output. */
export function runnerOf(box, program, { cwd = ".", env } = {}) {
  const options = { cwd: box.path(cwd), env: { ...process.env, ...UNCONFIGURED, ...box.env(env) } };
  return async (...args) => {
    try {
      return (await promisify(execFile)(process.execPath, [program, ...args], options)).stdout;
    } catch (error) {
      throw new Error(`${error.message}\n${error.stdout}`);
    }
  };
}
