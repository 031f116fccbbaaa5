// What is stored about a task so that it can be checked, restored or run with no script loaded.
import { inScope } from "../../model/scope.ts";
import type { ExecOptions } from "../../model/task/context.ts";
import type { CachedFingerprint, OutputSpec, TaskState } from "../../model/task/state.ts";
import type { TaskRecord } from "../../storage/history/record.ts";
import { evaluate } from "../../support/lazy.ts";
import { type Command, withArguments } from "../../system/processes/command.ts";
import type { ResolvedInput } from "../execution/fingerprint/inputs.ts";
import type { TaskRun } from "../execution/strategy.ts";

export interface SerializedCommand {
  command: Command;
  cwd: string;
  /** JSON has no `undefined`, so `null` removes a variable. */
  env: Record<string, string | null>;
  /** What follows `--` may be a secret, so it is appended when the command runs. */
  forwardsArgs: boolean;
}

/** A task's evaluated declarations. */
export interface EvaluatedTask {
  fingerprint: CachedFingerprint;
  inputs: ResolvedInput[];
  outputs: OutputSpec[];
  /** Set for a plain `Exec`, such as a workspace script. */
  command: SerializedCommand | undefined;
}

/** Gives nothing if evaluating the task again could give something else, although its scripts and their inputs are the same. */
export function serializeTask(task: TaskRun, { reads, holdsSecret }: TaskRecord): EvaluatedTask | undefined {
  const { state, inputs, outputs, fingerprint, alwaysRuns } = task;
  // Whether `[id]` is a name or a pattern depends on the disk.
  const isAmbiguous = [...inputs.flatMap(({ queries }) => queries), ...outputs.map(({ query }) => query)].some(
    ({ include = [], exclude = [] }) => [...include, ...exclude].some(({ base, glob }) => (base + glob).includes("[")),
  );
  if (isAmbiguous || state.conditions.length > 0) return undefined;
  // Evaluating the lazy values again shows the caller whether they print.
  if (state.scriptCode.lazyValues && !alwaysRuns)
    inScope(state.scope, () =>
      [...state.inputProperties.values(), ...(state.isWrittenByTsbuild ? [] : state.settings.values())].map(evaluate),
    );
  const isPlainCommand =
    state.kind === "command" && !state.runsScriptCode && (alwaysRuns || Object.keys(reads).length === 0);
  const command = isPlainCommand ? serializeCommand(task) : undefined;
  if (alwaysRuns && !command) return undefined;
  return { fingerprint: { values: fingerprint.configured, reads, holdsSecret }, inputs, outputs, command };
}

function serializeCommand({ state, context }: TaskRun): SerializedCommand | undefined {
  const args = state.running.forwardedArgs;
  const [command, { cwd = "", env = {} }] = invocationWith(state, []);
  const whole = JSON.stringify(args.length > 0 ? invocationWith(state, args)[0] : command);
  const forwardsArgs = whole !== JSON.stringify(command);
  if (forwardsArgs && whole !== JSON.stringify(withArguments(command, args))) return undefined;

  const { secrets } = context.host;
  const mayHoldSecret =
    [...state.options.values()].some(({ given }) => given !== undefined) ||
    Object.entries(env).some(([name, value]) => value && secrets.isSecret(name, value));
  const variables = Object.entries(env).map(([name, value]) => [name, value ?? null]);
  return mayHoldSecret ? undefined : { command, cwd, env: Object.fromEntries(variables), forwardsArgs };
}

function invocationWith(state: TaskState, forwardedArgs: readonly string[]): [Command, ExecOptions] {
  const { running } = state;
  state.runtime = { ...running, forwardedArgs };
  try {
    return inScope(state.scope, () => (state.task as unknown as { invocation(): [Command, ExecOptions] }).invocation());
  } finally {
    state.runtime = running;
  }
}
