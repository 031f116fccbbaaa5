/** Lists the scripts that the current process was started under, one to a line. */
export const CHAIN_VARIABLE = "TSBUILD_RUNNING_SCRIPTS";

/** What the plugin takes from environment variables. It reads none anywhere else. */
export interface Environment {
  /** The scripts that tsbuild is running above this process. */
  runningScripts: readonly string[];
  /** The text of the script that started this process, and the program and user agent of whatever ran it. */
  outer: { script: string | undefined; execPath: string | undefined; userAgent: string | undefined };
  home: string | undefined;
  searchPath: string;
  /** A setting of `.npmrc`, such as `script-shell`, that is given as a variable. */
  npmSetting(name: string): string | undefined;
  /** For `${NAME}` in `.npmrc`. */
  variable(name: string): string | undefined;
}

export function readEnvironment(env: NodeJS.ProcessEnv = process.env): Environment {
  return {
    runningScripts: env[CHAIN_VARIABLE]?.split("\n") ?? [],
    outer: { script: env.npm_lifecycle_script, execPath: env.npm_execpath, userAgent: env.npm_config_user_agent },
    home: process.platform === "win32" ? env.USERPROFILE : env.HOME,
    searchPath: env.PATH ?? "",
    npmSetting(name) {
      const variable = `npm_config_${name.replaceAll("-", "_")}`;
      return env[variable] || env[variable.toUpperCase()] || undefined;
    },
    variable: (name) => env[name],
  };
}
