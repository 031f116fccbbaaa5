import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const MANIFEST = path.join(import.meta.dirname, "package.json");
const PEERS = path.join(import.meta.dirname, ".work", "peers");

export const VERSIONS = JSON.parse(fs.readFileSync(MANIFEST, "utf8")).dependencies;
export const PEER_MODULES = path.join(PEERS, "node_modules");
export const PEER_COMMANDS = path.join(PEER_MODULES, ".bin");

const NODE_PACKAGE = `node-${process.platform === "darwin" && process.arch === "arm64" ? "bin-darwin" : process.platform}-${process.arch}`;
/** Vite Task needs Node 24. */
export const NEWER_NODE = path.join(PEER_MODULES, NODE_PACKAGE, "bin");

/** Installs the versions in package.json below .work/, unless they are there already. */
export function installPeers() {
  const isInstalled = ([name, version]) => {
    const file = path.join(PEER_MODULES, name, "package.json");
    return fs.existsSync(file) && JSON.parse(fs.readFileSync(file, "utf8")).version === version.replace(/^npm:.*@/, "");
  };
  if (Object.entries(VERSIONS).every(isInstalled) && fs.existsSync(NEWER_NODE)) return;
  console.error(`Installing ${Object.keys(VERSIONS).join(", ")} in ${PEERS}`);
  fs.mkdirSync(PEERS, { recursive: true });
  fs.copyFileSync(MANIFEST, path.join(PEERS, "package.json"));
  const flags = ["--ignore-scripts", "--no-package-lock", "--no-audit", "--no-fund", "--no-update-notifier"];
  execFileSync("npm", ["install", `${NODE_PACKAGE}@24`, "--no-save", ...flags], {
    cwd: PEERS,
    stdio: ["ignore", 2, 2],
  });
}
