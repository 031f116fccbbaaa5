import path from "node:path";
import { hashValues } from "../../../support/hash.ts";
import { isWithin } from "../../../support/paths.ts";
import { realPathOf } from "../../../system/files/reading.ts";
import { type Environment, variablesMatching } from "../../../system/processes/command.ts";
import { variableKey } from "../../../system/processes/variables.ts";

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

/** Of the ordinary variables that a cacheable task sees, those that do not merely name the user or the machine. */
const SHARED = ["LANG", "LC_*", "TZ"];

export interface Variables {
  /** Both by a label for messages. */
  texts: ReadonlyMap<string, string>;
  hashes: Record<string, string>;
}

/** The inherited variables that count for an observed task. Only a trace ties it to the programs on its path. */
export function countedVariables(
  env: Environment,
  rootDir: string,
  isCacheable: boolean,
  isTraced: boolean,
): Variables {
  const patterns = isCacheable
    ? [...SHARED, ...(isTraced ? ["PATH"] : [])]
    : ["*", ...VOLATILE_VARIABLES.map((name) => `!${name}`)];
  const texts = new Map(
    variablesMatching(patterns, env).map(([name, value]) => [
      `environment variable '${variableKey(name)}'`,
      name.toUpperCase() === "PATH" ? plainPath(value, rootDir) : value,
    ]),
  );
  return { texts, hashes: hashValues(texts) };
}

/** Version managers give each terminal a link of its own, and package managers add folders that commands get anyway. */
function plainPath(value: string, rootDir: string): string {
  const dirs = value
    .split(path.delimiter)
    .filter((dir) => !/node_modules[\\/]\.bin$/.test(dir) || !isWithin(path.resolve(dir, "../.."), rootDir))
    .map((dir) => (path.isAbsolute(dir) ? realPathOf(dir) : dir).replaceAll(rootDir, "<root>"));
  return [...new Set(dirs)].join(path.delimiter);
}
