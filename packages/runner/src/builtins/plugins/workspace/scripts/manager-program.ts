import fs from "node:fs";
import path from "node:path";
import { orNothing } from "../../../../system/watching/watch-list.ts";
import type { Workspace } from "../workspace.ts";

/** Where each manager's package keeps its program. */
const ENTRIES = { npm: "bin/npm-cli.js", pnpm: "bin/pnpm.cjs", yarn: "bin/yarn.js", bun: "bin/bun.exe" };

/** The values that the package manager would give a script as `npm_execpath` and `npm_config_user_agent`. */
export function identifyManager(workspace: Workspace): { execPath: string; userAgent: string } {
  const { manager, managerVersion = "?", environment } = workspace;
  const { name } = manager;
  const { execPath: outerPath, userAgent: outerAgent } = environment.outer;
  if (outerPath && outerAgent?.startsWith(`${name}/`)) return { execPath: outerPath, userAgent: outerAgent };

  const execPath = manager.execPath ?? findProgram(workspace);
  const installed = managerVersion.includes(".") || !execPath ? undefined : versionBeside(execPath, workspace);
  const version = installed ?? managerVersion.replace(/^\d+$/, "$&.0.0");
  const system = `node/${process.version} ${process.platform} ${process.arch}`;
  return { execPath: execPath ?? name, userAgent: `${name}/${version} ${name === "npm" ? "" : "npm/? "}${system}` };
}

/** Tools start `npm_execpath` with Node, so the JavaScript behind a shim is better than the shim. */
function findProgram({ rootDir, manager: { name }, environment, trackedFiles }: Workspace): string | undefined {
  const dirs = [path.join(rootDir, "node_modules", ".bin"), ...environment.searchPath.split(path.delimiter)];
  const files = process.platform === "win32" ? [`${name}.exe`, `${name}.cmd`] : [name];
  const shim = dirs
    .flatMap((dir) => files.map((file) => path.resolve(dir, file)))
    .find((file) => trackedFiles.hasFile(file));
  if (shim === undefined) return undefined;
  const real = fs.realpathSync(shim);
  const behind = ["..", "node_modules"].map((way) => path.join(path.dirname(shim), way, name, ENTRIES[name]));
  return /\.[cm]?js$/.test(real) ? real : fs.realpathSync(behind.find((file) => fs.existsSync(file)) ?? shim);
}

function versionBeside(execPath: string, { manager: { name }, trackedFiles }: Workspace): string | undefined {
  const manifest = orNothing(() => JSON.parse(trackedFiles.read(path.join(execPath, "../../package.json")) ?? ""));
  return manifest?.name === name ? manifest.version : undefined;
}
