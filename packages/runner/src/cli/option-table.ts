export interface OptionDefinition {
  /** A `flag` takes no value and a `toggle` also has a `--no-` form. A `list` may be repeated. */
  kind: "flag" | "toggle" | "value" | "list" | "optional value";
  describe: string;
  short?: string;
  /** How its value is shown in help. */
  value?: string;
  choices?: readonly string[];
  /** The property, after `tsbuild.` or `org.gradle.`, that sets it when the command line does not. */
  property?: string;
  /** It came after the first release, so after a task's name it is that task's option, if it has one so called. */
  yields?: true;
}

/** The one list of options, behind parsing, `--help`, completion and the manual. */
export const OPTIONS = {
  "project-prop": { kind: "list", short: "P", value: "name=value", describe: "Set a property." },
  "system-prop": { kind: "list", short: "D", value: "name=value", describe: "Set a system property." },
  env: { kind: "value", value: "name", yields: true, describe: "Short for -PenvironmentName=<name>." },
  "project-dir": { kind: "value", short: "p", value: "dir", describe: "Start in this folder." },
  "user-home": {
    kind: "value",
    short: "g",
    value: "dir",
    describe: "Use this user home, not TSBUILD_USER_HOME or ~/.tsbuild.",
  },
  "init-script": { kind: "list", short: "I", value: "file", describe: "Run this script before the settings." },
  "project-cache-dir": {
    kind: "value",
    value: "dir",
    property: "projectcachedir",
    describe: "Keep the build's state here, not in .tsbuild.",
  },
  "exclude-task": { kind: "list", short: "x", value: "task", describe: "Leave out a task, and what only it needs." },
  "dry-run": { kind: "flag", short: "m", describe: "List the tasks in order, and run none." },
  check: {
    kind: "flag",
    yields: true,
    describe: "Write nothing, and fail with a diff if a Copy, Sync or Generate would change a file.",
  },
  continue: {
    kind: "toggle",
    property: "continue",
    describe: "After a failure, still run what does not depend on it.",
  },
  parallel: { kind: "toggle", property: "parallel", describe: "Run unrelated tasks at once. On by default." },
  "any-order": { kind: "flag", describe: "Do not keep the order of the words, except around Delete tasks." },
  "max-workers": {
    kind: "value",
    value: "n",
    property: "workers.max",
    describe: "Run at most this many tasks at once. The default is the number of processors.",
  },
  priority: {
    kind: "value",
    choices: ["normal", "low"],
    property: "priority",
    describe: "The priority of the build and its commands.",
  },
  "configure-on-demand": {
    kind: "toggle",
    property: "configureondemand",
    describe: "Configure only the projects that are needed. On by default.",
  },
  "configuration-cache": {
    kind: "toggle",
    property: "configuration-cache",
    yields: true,
    describe: "Run scripts only for tasks that have work to do. On by default.",
  },
  "rerun-tasks": { kind: "flag", describe: "Run tasks even if they are up to date or cached." },
  "build-cache": { kind: "toggle", property: "caching", describe: "Use the build cache. On by default." },
  offline: { kind: "flag", describe: "Do not use the remote cache." },
  filter: {
    kind: "list",
    value: "selector",
    yields: true,
    describe: "Keep only the tasks of the projects that a name, pattern or folder selects.",
  },
  affected: {
    kind: "optional value",
    value: "ref",
    describe: "Keep only the tasks that changes since a git ref can affect.",
  },
  shard: { kind: "value", value: "i/n", describe: "Run the i-th of n shares of the selected tasks." },
  distribute: { kind: "flag", yields: true, describe: "Hand cacheable tasks to agents on other machines." },
  continuous: {
    kind: "flag",
    short: "t",
    describe: "Build again whenever an input, a script or a properties file changes.",
  },
  interactive: {
    kind: "flag",
    yields: true,
    describe: "Give the named tasks, other than services, the keyboard in turn.",
  },
  profile: { kind: "flag", describe: "Write a timeline of the build, as a page and as a Chrome trace." },
  summary: {
    kind: "value",
    value: "file",
    yields: true,
    describe: "Write each task's outcome and time to this file, as JSON.",
  },
  "output-logs": {
    kind: "value",
    choices: ["full", "new-only", "errors-only", "none"],
    property: "output-logs",
    yields: true,
    describe: "Which of the tasks' output to show. The default is full.",
  },
  quiet: { kind: "flag", short: "q", describe: "Print only errors, and what scripts and tasks print." },
  warn: { kind: "flag", short: "w", describe: "As --quiet, with warnings." },
  info: { kind: "flag", short: "i", describe: "Also print why each task runs." },
  debug: { kind: "flag", short: "d", describe: "Print everything." },
  stacktrace: { kind: "flag", short: "s", describe: "Show the whole stack of each error." },
  console: {
    kind: "value",
    choices: ["auto", "plain", "rich", "verbose"],
    property: "console",
    describe: "Whether to show live progress and colour. verbose also lists every task.",
  },
  "warning-mode": {
    kind: "value",
    choices: ["all", "summary", "none", "fail"],
    property: "warning.mode",
    describe: "Show each warning (the default), count them, hide them, or fail.",
  },
  completion: { kind: "flag", describe: "Print a completion script for bash or zsh." },
  version: { kind: "flag", short: "v", describe: "Print the version." },
  help: { kind: "flag", short: "h", describe: "Print this list." },
} as const satisfies Record<string, OptionDefinition>;

export type OptionName = keyof typeof OPTIONS;

/** Gradle's names for the same options. */
export const GRADLE_NAMES: Readonly<Record<string, OptionName>> = {
  "gradle-user-home": "user-home",
  "full-stacktrace": "stacktrace",
};

export const DEFINITIONS = Object.entries(OPTIONS) as [OptionName, OptionDefinition][];
