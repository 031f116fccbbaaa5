import path from "node:path";
import { upwards } from "../../support/paths.ts";
import { quoteForPosix } from "../../support/quoting.ts";
import { compileNamePatterns } from "../files/patterns.ts";
import { quoteForCmd } from "./cmd-quoting.ts";
import { type Environment, mergeVariables, variableKey } from "./variables.ts";

/** A program with its arguments, which no shell ever sees, or a line for the shell. */
export type Command = { program: string; args: readonly string[] } | { line: string };

export type OutputStream = "stdout" | "stderr";

/** What a task's commands get when tsbuild is on a terminal. */
export type TerminalUse = "none" | "output" | "interactive";

export type { Environment };

/** Lists the builds that a command was started under, for when its ancestors cannot be seen. */
export const PARENT_BUILDS_VARIABLE = "TSBUILD_PARENT_BUILDS";

export const LIBRARY_PATHS: readonly string[] = ["LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "DYLD_FALLBACK_LIBRARY_PATH"];

export const CERTIFICATE_PATHS: readonly string[] = [
  "NODE_EXTRA_CA_CERTS",
  "SSL_CERT_FILE",
  "SSL_CERT_DIR",
  "CURL_CA_BUNDLE",
  "REQUESTS_CA_BUNDLE",
];

/** What a cacheable task's commands see without declaring it. The manual lists these. */
export const ORDINARY_VARIABLES: readonly string[] = [
  ...["PATH", "HOME", "USER", "LOGNAME", "SHELL", "TMPDIR", "TMP", "TEMP", "LANG", "LC_*", "TZ", "TERM", "NO_COLOR"],
  ...["SYSTEMROOT", "SYSTEMDRIVE", "WINDIR", "COMSPEC", "PATHEXT", "USERPROFILE", "APPDATA", "LOCALAPPDATA"],
  ...["TSBUILD_USER_HOME", "CI", "NODE_OPTIONS", "COREPACK_HOME", ...LIBRARY_PATHS],
  ...["HTTP_PROXY", "HTTPS_PROXY", "ALL_PROXY", "NO_PROXY", "http_proxy", "https_proxy", "all_proxy", "no_proxy"],
  ...["NODE_USE_ENV_PROXY", "NODE_USE_SYSTEM_CA", ...CERTIFICATE_PATHS],
];

export function variablesMatching(patterns: readonly string[], env: Environment): [string, string][] {
  if (patterns.length === 0) return [];
  const matches = compileNamePatterns(patterns);
  return Object.entries(env).filter((entry): entry is [string, string] => entry[1] !== undefined && matches(entry[0]));
}

export function describeCommand(command: Command): string {
  return "line" in command ? command.line : [command.program, ...command.args].map(quoteForPosix).join(" ");
}

/** Puts every `node_modules/.bin` from `dir` upwards before the path, as package managers do. */
export function withLocalPrograms(env: Environment, dir: string): Environment {
  const bins = upwards(dir).map((each) => path.join(each, "node_modules", ".bin"));
  const inherited = Object.entries(env).find(([name]) => variableKey(name) === "PATH")?.[1];
  return mergeVariables(env, { PATH: [...bins, ...(inherited ? [inherited] : [])].join(path.delimiter) });
}

/** Appends arguments. Those of a line are quoted, so that the system's shell passes them on unchanged. */
export function withArguments(command: Command, args: readonly string[]): Command {
  if (!("line" in command)) return { ...command, args: [...command.args, ...args] };
  const quoted = process.platform === "win32" ? quoteForCmd(args) : args.map(quoteForPosix);
  return { line: [command.line, ...quoted].join(" ") };
}
