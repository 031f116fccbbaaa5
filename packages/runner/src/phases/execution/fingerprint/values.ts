import path from "node:path";
import { inScope } from "../../../model/scope.ts";
import { optionValue } from "../../../model/task/options.ts";
import type { TaskState } from "../../../model/task/state.ts";
import { SOURCE_HASH } from "../../../support/installation.ts";
import { evaluate } from "../../../support/lazy.ts";
import { isWithin, portableJson, relativePath } from "../../../support/paths.ts";
import { variablesMatching } from "../../../system/processes/command.ts";
import { variableKey } from "../../../system/processes/variables.ts";
import { configurersOf, scriptInputsOf, scriptsOf } from "../../configuration/scripts.ts";
import type { TaskRun } from "../strategy.ts";
import { describeRead, encodeRead } from "./reads.ts";
import { serialize } from "./serialize.ts";

/** A portable result's key leaves this value out. */
export const SYSTEM_LABEL = "the system or the architecture";

/** Texts by a label for messages. */
type Values = Map<string, string>;

/** The values that decide a task's result and that only its scripts can give. */
export function configuredValues(task: TaskRun): { values: Values; unrepeatable?: string | undefined } {
  const { state, outputs } = task;
  const { rootDir } = task.context;
  const values = new Map([["the version of tsbuild", SOURCE_HASH]]);
  const portable = (value: unknown, label: string): string => portableJson(serialize(value, label), rootDir);
  const shape = [
    state.handle.type.name,
    outputs,
    state.flags.keepsOutputs,
    state.flags.cacheable,
    state.flags.portable,
  ];
  values.set("its type or its declared outputs", portable(shape, "its outputs"));
  inScope(state.scope, () => {
    for (const [label, get] of state.settings) values.set(label, portable(get(), label));
    for (const [name, value] of state.inputProperties)
      values.set(`input property '${name}'`, serialize(evaluate(value), `input property '${name}'`));
  });
  for (const name of state.options.keys()) values.set(`option --${name}`, serialize(optionValue(state, name), name));
  for (const [key, value] of state.reads) values.set(describeRead(key, state.project.ownerId), encodeRead(value));
  return { values, unrepeatable: state.runsScriptCode ? addScriptValues(task, values) : undefined };
}

/** The values that can be found without any script. */
export function environmentValues({ state, strategy, context }: TaskRun): Values {
  const { env } = context.host.inputs;
  const { cacheable, inputEnv, passEnv } = state.flags;
  const usesTools = state.runsScriptCode || state.runsCommands;
  const values: Values = new Map(cacheable && usesTools ? context.observer.sharedVariables(passEnv) : []);
  for (const [name, value] of variablesMatching(inputEnv, env))
    values.set(`environment variable '${variableKey(name)}'`, value);
  const { ignoredConnections } = state.flags;
  if (ignoredConnections.length > 0)
    values.set("the connections that it ignores", portableJson(JSON.stringify(ignoredConnections), context.rootDir));
  if (usesTools) {
    values.set("the version of Node.js", process.versions.node.split(".")[0] ?? "");
    values.set(SYSTEM_LABEL, `${process.platform} ${process.arch}`);
    for (const [label, text] of context.lockfiles.valuesFor(state.project.dir, strategy.lockfileUse(state)))
      values.set(label, text);
  }
  return values;
}

/**
 * A script's code can use anything that the script has read, so all of that counts. If the script used something that
 * cannot be compared between builds, this returns that as a reason to run.
 */
function addScriptValues({ state, context: { rootDir, scripts } }: TaskRun, values: Values): string | undefined {
  const append = (label: string, text = ""): unknown => values.set(label, (values.get(label) ?? "") + text);
  const { loader } = scripts;
  for (const file of loader?.filesBehind(scriptsOf(state.project)) ?? [])
    append(`script ${portableName(file, rootDir)}`, loader?.hashOf(file));
  for (const [name, value] of plainFieldsOf(state)) values.set(`field '${name}'`, portableJson(value, rootDir));
  for (const { outsideReads } of configurersOf(state.project).toReversed()) {
    for (const [key, value] of outsideReads)
      values.set(`${describeRead(key, state.project.ownerId)}, read while configuring,`, encodeRead(value));
  }
  const inputs = scriptInputsOf(state, loader);
  for (const [label, value] of inputs.flatMap((each) => [...each.values]))
    append(`${label}, read while configuring,`, encodeRead(value));
  const use = inputs.find((each) => each.unrepeatable)?.unrepeatable;
  if (use === undefined) return undefined;
  values.set("an unrepeatable call", use);
  return `${use} while configuring, which may give another result each time. To let the task be skipped, move that into an action, or pass the value in as a property`;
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
