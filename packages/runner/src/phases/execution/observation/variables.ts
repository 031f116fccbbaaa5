import path from "node:path";
import type { TaskFlags } from "../../../model/task/state.ts";
import { hashValues } from "../../../support/hash.ts";
import { compileNamePatterns } from "../../../system/files/patterns.ts";
import { readOptionalJson } from "../../../system/files/reading.ts";
import type { Snapshot } from "../../../system/files/snapshot.ts";
import { type Environment, LIBRARY_PATHS, variablesMatching } from "../../../system/processes/command.ts";
import { variableKey } from "../../../system/processes/variables.ts";
import { orNothing } from "../../../system/watching/watch-list.ts";
import { isFromLauncher, plainNodeOptions, plainNodePath, plainPath } from "./launchers.ts";

/**
 * Variables that differ between terminals and between CI runs, and so do not count. The manual lists these.
 * No pattern may be so wide that it could take in an application's own.
 */
export const VOLATILE_VARIABLES: readonly string[] = `
  _ PWD OLDPWD SHLVL INIT_CWD TSBUILD_* FNM_MULTISHELL_PATH DIRENV_* __MISE_* ATUIN_* STARSHIP_*
  TERM TERMCAP TERM_PROGRAM* TERM_SESSION_ID TERMINAL_EMULATOR TERMINATOR_* COLORTERM COLUMNS LINES GPG_TTY TMUX* STY ZELLIJ*
  WINDOW WINDOWID WINDOWPATH DISPLAY WAYLAND_DISPLAY SESSION_MANAGER DBUS_SESSION_* SECURITYSESSIONID SHELL_SESSION_*
  SSH_AUTH_SOCK SSH_AGENT_PID SSH_CLIENT SSH_CONNECTION SSH_TTY XDG_SESSION_* XDG_RUNTIME_DIR XDG_VTNR XDG_ACTIVATION_TOKEN XPC_*
  ALACRITTY_* GHOSTTY_* ITERM_* KITTY_* KONSOLE_* WEZTERM_* GNOME_TERMINAL_* VSCODE_* WT_SESSION WT_PROFILE_ID WSL_INTEROP
  npm_command npm_execpath npm_lifecycle_* npm_config_user_agent HOSTNAME INVOCATION_ID JOURNAL_STREAM
  GITHUB_RUN_* GITHUB_ACTION* GITHUB_JOB GITHUB_ENV GITHUB_OUTPUT GITHUB_PATH GITHUB_STATE GITHUB_STEP_SUMMARY
  RUNNER_NAME RUNNER_TRACKING_ID CI_JOB_* CI_PIPELINE_* CI_RUNNER_*
`
  .trim()
  .split(/\s+/);

/** Of the ordinary variables that a cacheable task sees, those in its key, and those that count only in this checkout. */
const SHARED = ["TZ", "NODE_OPTIONS"];
const LOCAL = ["LANG", "LC_*", ...LIBRARY_PATHS];

/** A result that was made in CI, where checks are often stricter, serves every build. Any other never serves CI. */
export const CI_LABEL = "whether CI is set";

function isCi(env: Environment): boolean {
  return /^(?!false$|0$)./i.test(env.CI ?? "");
}

/** The ordinary variables that count in a cacheable task's key, as texts by a label for messages. */
export function sharedVariables(env: Environment, rootDir: string, passEnv: readonly string[]): Map<string, string> {
  const texts = textsOf(SHARED, env, rootDir, passEnv);
  return isCi(env) ? texts.set(CI_LABEL, "yes") : texts;
}

/** Hashes of the variables that count for an observed task in this checkout. Only a trace ties it to the programs on its path. */
export function countedVariables(
  env: Environment,
  rootDir: string,
  { cacheable, passEnv }: Pick<TaskFlags, "cacheable" | "passEnv">,
  isTraced: boolean,
): Record<string, string> {
  if (cacheable) return hashValues(textsOf([...LOCAL, ...(isTraced ? ["PATH"] : [])], env, rootDir, passEnv));
  const texts = textsOf(["*", ...VOLATILE_VARIABLES.map((name) => `!${name}`)], env, rootDir, passEnv);
  return hashValues(texts.set("the version or the config in the root's package.json", packageFields(rootDir)));
}

function textsOf(
  patterns: readonly string[],
  env: Environment,
  rootDir: string,
  passEnv: readonly string[],
): Map<string, string> {
  const isOnlyPassed = compileNamePatterns(passEnv);
  const texts = new Map<string, string>();
  for (const [name, value] of variablesMatching(patterns, env)) {
    const text = isOnlyPassed(name) ? undefined : countedText(name, value, env, rootDir);
    if (text !== undefined) texts.set(`environment variable '${variableKey(name)}'`, text);
  }
  return texts;
}

/** What counts of a variable's value, if anything does. */
function countedText(name: string, value: string, env: Environment, rootDir: string): string | undefined {
  const key = variableKey(name);
  if (key === "PATH") return plainPath(value, env, rootDir);
  if (key === "NODE_PATH") return plainNodePath(value) || undefined;
  if (key === "NODE_OPTIONS") return plainNodeOptions(value, rootDir) || undefined;
  return isFromLauncher(name, value) ? undefined : value;
}

/** A launcher exports these as `npm_package_*`. They count by the file, which is the same with and without one. */
function packageFields(rootDir: string): string {
  const manifest = orNothing(() => readOptionalJson<Record<string, unknown>>(path.join(rootDir, "package.json")));
  return JSON.stringify([manifest?.version, manifest?.config]);
}

/** For `git commit -a`, a hook gets a temporary index. That matters only to a task that has read the usual one. */
export function temporaryIndexHashes(env: Environment, used: Snapshot | undefined): Record<string, string> {
  const index = env.GIT_INDEX_FILE;
  if (!index || path.basename(index) === "index") return {};
  const readsIndex = [...(used?.keys() ?? [])].some((file) => /[\\/]\.git[\\/](?:.*[\\/])?index$/.test(file));
  return readsIndex ? hashValues(new Map([["environment variable 'GIT_INDEX_FILE'", index]])) : {};
}
