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

export function readEnvironment(variable: Environment["variable"]): Environment {
  return {
    runningScripts: variable(CHAIN_VARIABLE)?.split("\n") ?? [],
    outer: {
      script: variable("npm_lifecycle_script"),
      execPath: variable("npm_execpath"),
      userAgent: variable("npm_config_user_agent"),
    },
    home: variable(process.platform === "win32" ? "USERPROFILE" : "HOME"),
    get searchPath() {
      return variable("PATH") ?? "";
    },
    npmSetting(name) {
      const setting = `npm_config_${name.replaceAll("-", "_")}`;
      return variable(setting) || variable(setting.toUpperCase()) || undefined;
    },
    variable,
  };
}
