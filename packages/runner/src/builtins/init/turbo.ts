import path from "node:path";
import { getOrCreate } from "../../support/lazy.ts";
import { displayPath } from "../../support/paths.ts";
import { recordOf, type WorkspacePackage } from "../plugins/workspace/manifest.ts";
import type { Workspace } from "../plugins/workspace/workspace.ts";
import {
  listOf,
  outsidePackage,
  ROOT_PREFIX,
  type RunnerConfig,
  readJsonc,
  stringsOf,
  type TaskConfig,
} from "./task-config.ts";

type Fields = Record<string, unknown>;

const TASK_KEYS = [
  "dependsOn",
  "inputs",
  "outputs",
  "env",
  "passThroughEnv",
  "cache",
  "persistent",
  "extends",
  "description",
  "outputLogs",
  "outputMode",
];
const ROOT_KEYS = [
  "$schema",
  "extends",
  "tasks",
  "pipeline",
  "globalDependencies",
  "globalEnv",
  "globalPassThroughEnv",
];
/** `hash-only` prints no output either, but a hash for each task. */
const OUTPUT_LOGS = new Map([
  ["full", "full"],
  ["new-only", "new-only"],
  ["errors-only", "errors-only"],
  ["none", "none"],
  ["hash-only", "none"],
]);
const INHERITED = "$TURBO_EXTENDS$";

export function readTurbo({ rootDir, root, members, byName }: Workspace): RunnerConfig | undefined {
  const lost = new Set<string>();
  const files = new Map<WorkspacePackage, { name: string; fields: Fields } | undefined>();
  const fileOf = (own: WorkspacePackage): { name: string; fields: Fields } | undefined =>
    getOrCreate(files, own, () => readConfigIn(own.dir, rootDir, lost));
  const rootFile = fileOf(root);
  if (!rootFile) return undefined;
  const entryIn = (own: WorkspacePackage, key: string): Fields | undefined => {
    const entry = tasksOf(fileOf(own)?.fields ?? {})[key];
    return entry === undefined ? undefined : recordOf(entry);
  };

  /** A package's own file changes single fields of what it extends: the root's entry, or other packages' too. `null` is a task that was removed. */
  function withOwnFile(
    inherited: Fields | null | undefined,
    own: WorkspacePackage,
    name: string,
    trail: WorkspacePackage[],
  ): Fields | null | undefined {
    const parents = stringsOf(fileOf(own)?.fields.extends).flatMap((each) => byName.get(each)?.[0] ?? []);
    const base = parents
      .filter((parent) => !trail.includes(parent))
      .reduce((fields, parent) => withOwnFile(fields, parent, name, [...trail, own]), inherited);
    const entry = entryIn(own, name);
    if (entry?.extends === false) return Object.keys(entry).length > 1 ? entry : null;
    return entry ? merge(base ?? {}, entry) : base;
  }

  function fieldsOf(own: WorkspacePackage, name: string): Fields | null | undefined {
    if (own === root) return entryIn(root, `//#${name}`) ?? (members.length === 0 ? entryIn(root, name) : undefined);
    // `package#task` replaces the general entry as a whole.
    return withOwnFile(entryIn(root, `${own.manifest.name}#${name}`) ?? entryIn(root, name), own, name, []);
  }

  const globals = stringsOf(rootFile.fields.globalDependencies);
  return {
    file: rootFile.name,
    configOf: (own, name) => toConfig(fieldsOf(own, name), name, lost),
    isRemoved: (own, name) => fieldsOf(own, name) === null,
    taskKeys: [root, ...members].flatMap((own) =>
      Object.keys(tasksOf(fileOf(own)?.fields ?? {})).filter(
        (key) => entryIn(own, key)?.extends !== false || fieldsOf(own, key),
      ),
    ),
    sharesResults: true,
    global: {
      inputs: globals
        .filter((each) => !isVariable(each))
        .map((each) => each.replace(/^(!?)(?:\.\/)?/, `$1${ROOT_PREFIX}`)),
      env: [...stringsOf(rootFile.fields.globalEnv), ...variablesIn(globals)],
      passEnv: stringsOf(rootFile.fields.globalPassThroughEnv),
    },
    passesThroughMissing: true,
    lost,
  };
}

function readConfigIn(dir: string, rootDir: string, lost: Set<string>): { name: string; fields: Fields } | undefined {
  for (const file of [path.join(dir, "turbo.json"), path.join(dir, "turbo.jsonc")]) {
    const fields = readJsonc(file, rootDir);
    if (!fields) continue;
    const name = displayPath(rootDir, file);
    for (const key of Object.keys(fields)) if (!ROOT_KEYS.includes(key)) lost.add(`'${key}' in ${name}`);
    for (const [task, entry] of Object.entries(tasksOf(fields))) {
      for (const key of Object.keys(recordOf(entry)))
        if (!TASK_KEYS.includes(key)) lost.add(`'${key}' of '${task}' in ${name}`);
      if (recordOf(entry).inputs) lost.add("'inputs' inside a package: observation finds what a task reads");
    }
    return { name, fields };
  }
  return undefined;
}

/** Turborepo 1 calls them the pipeline. */
function tasksOf(fields: Fields): Fields {
  return Object.assign(Object.create(null), fields.tasks ?? fields.pipeline);
}

function merge(base: Fields, entry: Fields): Fields {
  const own = Object.entries(entry).map(([key, value]) => [
    key,
    Array.isArray(value) ? value.flatMap((each) => (each === INHERITED ? listOf(base[key]) : each)) : value,
  ]);
  return { ...base, ...Object.fromEntries(own) };
}

function toConfig(fields: Fields | null | undefined, name: string, lost: Set<string>): TaskConfig | undefined {
  if (!fields) return undefined;
  const patterns = (value: unknown): string[] =>
    stringsOf(value).map((each) => each.replace("$TURBO_ROOT$/", ROOT_PREFIX));
  const dependsOn = stringsOf(fields.dependsOn);
  const inputs = listOf(fields.inputs).flatMap((input) => {
    const { mode, globs } = recordOf(input);
    if (mode !== "dependencyOutputs") return globs ?? input;
    lost.add(`the 'dependencyOutputs' input of '${name}': observation finds which of them it reads`);
    return [];
  });
  // Turborepo 1 calls it the mode.
  const logs = fields.outputLogs ?? fields.outputMode;
  const outputLogs = OUTPUT_LOGS.get(String(logs));
  if (logs && logs !== outputLogs)
    lost.add(`'outputLogs' of '${name}': there is no '${logs}'${outputLogs ? `, so it is '${outputLogs}'` : ""}`);
  return {
    outputLogs,
    dependsOn: dependsOn.filter((each) => !isVariable(each)),
    inputs: outsidePackage(patterns(inputs)),
    outputs: patterns(fields.outputs),
    env: [...stringsOf(fields.env), ...variablesIn(dependsOn)],
    passEnv: stringsOf(fields.passThroughEnv),
    isCached: fields.cache !== false,
    isPersistent: typeof fields.persistent === "boolean" ? fields.persistent : undefined,
  };
}

/** Early versions listed variables among the dependencies, as `$NAME`. */
function isVariable(entry: string): boolean {
  return entry.startsWith("$");
}

function variablesIn(entries: readonly string[]): string[] {
  return entries.filter(isVariable).map((entry) => entry.slice(1));
}
