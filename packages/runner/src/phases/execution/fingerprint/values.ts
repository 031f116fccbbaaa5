import path from "node:path";
import type { Reads } from "../../../model/properties/reads.ts";
import { optionValue } from "../../../model/task/options.ts";
import type { OutputSpec, TaskState } from "../../../model/task/state.ts";
import { SOURCE_HASH } from "../../../support/installation.ts";
import { evaluate } from "../../../support/lazy.ts";
import { isWithin, relativePath, withoutRoot } from "../../../support/paths.ts";
import { type Environment, variablesMatching } from "../../../system/processes/command.ts";
import { variableKey } from "../../../system/processes/variables.ts";
import { configurersOf, scriptsOf } from "../../configuration/scripts.ts";
import type { Scripts } from "../options.ts";
import { describeRead, encodeRead } from "./reads.ts";
import { serialize } from "./serialize.ts";
import type { Tools } from "./tools.ts";

export interface ValueSources {
  rootDir: string;
  env: Environment;
  scripts: Scripts;
  tools: Tools;
}

/** What of a task's configuration decides its result: as text, by a label for messages. */
export function valuesOf(
  state: TaskState,
  outputs: readonly OutputSpec[],
  { rootDir, env, scripts, tools }: ValueSources,
): Map<string, string> {
  const values = new Map([["the version of tsbuild", SOURCE_HASH]]);
  const portable = (value: unknown, label: string): string => withoutRoot(serialize(value, label), rootDir);
  values.set(
    "its type or its declared outputs",
    portable([state.handle.type.name, outputs, state.keepsOutputs, state.cacheable], "its outputs"),
  );
  for (const [label, get] of state.settings) values.set(label, portable(get(), label));
  for (const [name, value] of state.inputProperties)
    values.set(`input property '${name}'`, serialize(evaluate(value), `input property '${name}'`));
  for (const name of state.options.keys()) values.set(`option --${name}`, serialize(optionValue(state, name), name));
  for (const [name, value] of variablesMatching(state.inputEnv, env))
    values.set(`environment variable '${variableKey(name)}'`, value);

  const addReads = (reads: Reads): void => {
    for (const [key, value] of reads)
      values.set(`${describeRead(key, state.project.ownerId)}, read while configuring,`, encodeRead(value));
  };
  if (state.runsScriptCode) {
    for (const file of scripts.loader?.filesBehind(scriptsOf(state.project)) ?? []) {
      const label = `script ${portableName(file, rootDir)}`;
      values.set(label, (values.get(label) ?? "") + scripts.loader?.hashOf(file));
    }
    for (const [name, value] of plainFieldsOf(state)) values.set(`field '${name}'`, withoutRoot(value, rootDir));
    for (const { outsideReads } of configurersOf(state.project).toReversed()) addReads(outsideReads);
  }
  for (const [key, value] of state.reads) values.set(describeRead(key, state.project.ownerId), encodeRead(value));

  if (state.runsScriptCode || state.runsCommands) {
    values.set("the version of Node.js or the system", tools.platform);
    values.set("the lockfile", tools.lockfileFor(state.project.dir));
  }
  return values;
}

/** The same in every checkout, wherever packages and the user home are. */
function portableName(file: string, rootDir: string): string {
  const inPackage = file.lastIndexOf(`${path.sep}node_modules${path.sep}`);
  if (inPackage >= 0) return relativePath(file.slice(0, inPackage), file);
  return isWithin(rootDir, file) ? relativePath(rootDir, file) : path.basename(file);
}

/** A task type's settings. The scripts account for them already, unless they came from somewhere untracked. */
function plainFieldsOf({ task }: TaskState): [string, string][] {
  return Object.entries(task).flatMap(([name, value]) => {
    try {
      return name === "description" || name === "group" ? [] : [[name, serialize(value, name)]];
    } catch {
      return [];
    }
  });
}
