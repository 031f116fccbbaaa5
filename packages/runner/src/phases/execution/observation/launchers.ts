// What npx, a package script or a git hook adds to the environment. It is taken out of a record, so that all share results.
import path from "node:path";
import { memoize } from "../../../support/lazy.ts";
import { isWithin, toPosix } from "../../../support/paths.ts";
import { compileNamePatterns } from "../../../system/files/patterns.ts";
import { realPathOf } from "../../../system/files/reading.ts";
import type { Environment } from "../../../system/processes/command.ts";

const VARIABLES = `
  npm_node_execpath npm_package_* EDITOR PNPM_PACKAGE_NAME PNPM_SCRIPT_SRC_DIR YARN_WRAP_OUTPUT BERRY_BIN_FOLDER PROJECT_CWD
  COREPACK_ROOT COREPACK_ENABLE_DOWNLOAD_PROMPT NODE_RUN_SCRIPT_NAME NODE_RUN_PACKAGE_JSON_PATH
  GIT_AUTHOR_DATE GIT_AUTHOR_EMAIL GIT_AUTHOR_NAME GIT_CONFIG_PARAMETERS GIT_DIR GIT_EDITOR GIT_EXEC_PATH GIT_INDEX_FILE
  GIT_PREFIX GIT_REFLOG_ACTION GIT_WORK_TREE GITHEAD_*`;

/**
 * Package managers export their settings. These are about installing, publishing and the manager itself. Any other
 * counts, since it may be an option for the script, as in `npm run build --flavor=demo`, or the target of a native build.
 */
const MANAGER_SETTINGS = `
  argv call package yes user_agent npm_version node_gyp nodedir node_options loglevel progress color reporter *update_notifier
  disable_self_update_check last_update_check
  cache cache_dir store_dir state_dir virtual_store_* global_dir global_bin_dir prefix *_prefix userconfig *globalconfig
  *registry *_auth *_authtoken ca cafile strict_ssl proxy https_proxy noproxy no_proxy fetch_* maxsockets network_* offline prefer_*
  audit audit_level fund access provenance git_checks init_* init.* version_git_* version_commit_hooks save save_* bin_links
  *lockfile* package_lock *hoist* *peer* dedupe_* node_linker install_* resolution_mode package_import_method side_effects_cache*
  *workspace* recursive filter if_present engine_strict *package_manager* verify_* *release_age* catalog* overrides
  *_dependencies strict_dep_builds allow_scripts ignore_scripts ignore_optional enable_pre_post_scripts shell_emulator script_shell`;

const isListed = memoize(() => {
  const wordsOf = (list: string): string[] => list.trim().split(/\s+/);
  const isVariable = compileNamePatterns(wordsOf(VARIABLES));
  const isSetting = memoize(() => compileNamePatterns(wordsOf(MANAGER_SETTINGS), true));
  return (name: string): boolean => {
    const setting = /^p?npm_config_(.*)/i.exec(name)?.[1];
    return setting === undefined ? isVariable(name) : isSetting()(setting.replaceAll("-", "_"));
  };
});

/** An application may have a `COLOR` or a `NODE` of its own, so those are judged by their values. */
export function isFromLauncher(name: string, value: string): boolean {
  if (name === "COLOR") return value === "0" || value === "1";
  if (name === "NODE") return path.isAbsolute(value);
  return isListed()(name);
}

const LAUNCHER_FOLDER = /\/node-gyp-bin$|\/yarn--[\d.-]+$|\/yarn\/(?:Data\/)?link\/node_modules\/\.bin$|\/git-core$/i;

/** Version managers give each terminal a link of its own, and launchers add their helpers and folders that commands get anyway. */
export function plainPath(value: string, env: Environment, rootDir: string): string {
  const isAdded = (dir: string): boolean => {
    if (LAUNCHER_FOLDER.test(toPosix(dir)) || dir === env.GIT_EXEC_PATH || dir === env.BERRY_BIN_FOLDER) return true;
    if (!/node_modules[\\/]\.bin$/.test(dir)) return false;
    const owner = path.resolve(dir, "../..");
    return isWithin(owner, rootDir) || isWithin(owner, process.cwd());
  };
  const dirs = value
    .split(path.delimiter)
    .filter((dir) => !isAdded(dir))
    .map((dir) => (path.isAbsolute(dir) ? realPathOf(dir) : dir).replaceAll(rootDir, "<root>"));
  return [...new Set(dirs)].join(path.delimiter);
}

/** pnpm's shims put the folders of its store in `NODE_PATH`. */
export function plainNodePath(value: string): string {
  return value
    .split(path.delimiter)
    .filter((dir) => !toPosix(dir).includes("/node_modules/.pnpm/"))
    .join(path.delimiter);
}

const MEMORY_LIMIT = /--max[-_](?:old[-_]space|semi[-_]space|heap)[-_]size(?:[-_]percentage)?(?:=|\s+)\d+/g;
const YARN_LOADER = /--(?:require|experimental-loader)\s+(?:"[^"]*\.pnp\.[\w.]+"|\S*\.pnp\.[\w.]+)/g;

/** A memory limit changes no result, and a workspace's scripts get Yarn's loaders however tsbuild was started. */
export function plainNodeOptions(value: string, rootDir: string): string {
  return value
    .replace(MEMORY_LIMIT, "")
    .replace(YARN_LOADER, "")
    .replaceAll(rootDir, "<root>")
    .replace(/\s+/g, " ")
    .trim();
}
