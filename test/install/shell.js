import { exec } from "node:child_process";
import path from "node:path";
import { promisify } from "node:util";

export const REPOSITORY = path.resolve(import.meta.dirname, "..", "..");

/** Runs a line in `dir`, with the package managers and caches in `shared`, and nothing of this checkout on the path. */
export async function run(shared, { dir, home }, line) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(?!config_(registry|cache|userconfig))/i.test(name),
  );
  const withoutOurs = process.env.PATH.split(path.delimiter).filter((each) => !each.startsWith(REPOSITORY));
  const env = {
    ...Object.fromEntries(inherited),
    PATH: [path.join(shared, "tools", "node_modules", ".bin"), ...withoutOurs].join(path.delimiter),
    TSBUILD_USER_HOME: home,
    npm_config_audit: "false",
    npm_config_fund: "false",
    npm_config_prefer_offline: "true",
    npm_config_update_notifier: "false",
    BUN_INSTALL_CACHE_DIR: path.join(shared, "bun"),
    DO_NOT_TRACK: "1",
    YARN_ENABLE_TELEMETRY: "0",
    YARN_GLOBAL_FOLDER: path.join(shared, "yarn"),
    YARN_NPM_REGISTRY_SERVER: process.env.npm_config_registry ?? "https://registry.npmjs.org",
  };
  try {
    return (await promisify(exec)(line, { cwd: dir, env, maxBuffer: Infinity })).stdout;
  } catch (error) {
    throw new Error(`${line}\n${error.stdout}${error.stderr}`);
  }
}
