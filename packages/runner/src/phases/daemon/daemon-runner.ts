import type { Reuse } from "../../events/events.ts";
import { probeOf } from "../../storage/history/observed-inputs.ts";
import type { TaskRecord } from "../../storage/history/record.ts";
import { hashOf, hashOfEntries } from "../../support/hash.ts";
import { memoize } from "../../support/lazy.ts";
import type { Snapshot } from "../../system/files/snapshot.ts";
import { variablesMatching } from "../../system/processes/command.ts";
import type { ExecutionContext } from "../execution/context.ts";
import { countedVariables, sharedVariables } from "../execution/observation/variables.ts";
import { addressOf } from "../execution/results.ts";
import type { TaskRun } from "../execution/strategy.ts";
import type { TaskRunner } from "../execution/task-runner.ts";
import type { TaskNode } from "../planning/plan.ts";
import { type OutsideInputs, pathsBehind } from "./task-paths.ts";
import type { WatchedBuild } from "./watched-build.ts";

/** A task that was up to date. Its paths are what follows the build's folder. */
type KnownTask = [
  values: string,
  digest: string,
  holdsSecret: boolean,
  watched: string[],
  outputFiles: string[],
  outside: string,
  reuse: Reuse | undefined,
];

export interface KnownTasks {
  /** By their places in the plan. */
  byIndex: (KnownTask | null)[];
  /** By their hashes, since many tasks have the same. */
  outside: Record<string, OutsideInputs>;
}

export type OnRecorded = (task: TaskRun, record: TaskRecord) => void;

/** Finds a task up to date without its record, if nothing that it depends on has changed. Others go to the usual runner. */
export function daemonRunner(
  daemon: WatchedBuild<KnownTasks>,
  context: ExecutionContext,
  usualRunner: (onRecorded: OnRecorded) => TaskRunner,
): TaskRunner {
  const { rootDir, results, options, files, observer, owners, host } = context;
  const { env } = host.inputs;
  const next: KnownTasks = { byIndex: [], outside: {} };
  let hasCheckedTasks = false;
  const relative = (file: string): string => file.slice(rootDir.length);

  const settings = memoize(() =>
    hashOf(
      JSON.stringify([
        [options.args, options.failsOnWarnings, options.observeMode, options.buildCache, options.offline],
        // The daemon does not see a lockfile above the build's folder.
        [...context.lockfiles.valuesFor(rootDir, "whole")],
        [...sharedVariables(env, rootDir, [])],
        Object.keys(env).filter((name) => host.secrets.isSecretName(name)),
      ]),
    ),
  );
  const inherited = memoize(() => {
    const hashes = countedVariables(env, rootDir, { cacheable: false, passEnv: [] }, true);
    return hashOfEntries(Object.entries(hashes)) + (env.GIT_INDEX_FILE ?? "");
  });

  /** All that decides whether a task of this configuration is up to date, apart from its files. */
  function valuesOf(node: TaskNode): string {
    const { inputEnv, observed } = node.state.flags;
    let text = settings();
    for (const digest of results.upstreamOf(node).values()) text += digest;
    for (const { state } of node.dependencies) text += results.resultOf(state.handle).holdsSecret;
    if (inputEnv.length > 0) text += hashOfEntries(variablesMatching(inputEnv, env));
    return hashOf(observed ? text + inherited() + observer.modes.whyPackageMode : text);
  }

  function isOutsideUnchanged(node: TaskNode, key: string, inputs: OutsideInputs): boolean {
    return files.remember(`outside ${key}`, () => {
      const view = observer.viewFor(node, new Set(), () => []);
      return inputs.every(
        ([file, known]) => view.answer(probeOf(known.content), file, known).content === known.content,
      );
    });
  }

  function skipIfUntouched(node: TaskNode): boolean {
    const { state, index } = node;
    const { tasks } = daemon;
    const known = tasks?.byIndex[index];
    // Once the scripts are loaded, an action may have changed what their code gives.
    if (!known || (context.scripts.loader && (state.runsScriptCode || state.scriptCode.lazyValues))) return false;
    const [values, digest, holdsSecret, watched, outputs, outside, reuse] = known;
    if (watched.some((file) => daemon.mayHaveChanged(rootDir + file)) || values !== valuesOf(node)) return false;
    const outsideInputs = tasks.outside[outside];
    if (outsideInputs && !isOutsideUnchanged(node, outside, outsideInputs)) return false;

    const names = outputs.map((file) => rootDir + file);
    owners.register(state.id, names);
    const load = (): Snapshot => context.history.load(addressOf(state))?.outputFiles ?? new Map();
    results.enter(state.handle, { digest, holdsSecret, outputFiles: lazySnapshot(names, load) });
    if (reuse) results.reused.set(state.id, reuse);
    next.byIndex[index] = known;
    if (outsideInputs) next.outside[outside] = outsideInputs;
    return true;
  }

  const usual = usualRunner((task, record) => {
    const { node, state } = task;
    if (record !== task.earlier || record.standingWarnings.length > 0 || !daemon.canSave) return;
    const paths = pathsBehind(task, record, (file) => daemon.isWatched(file));
    if (!paths) return;
    const { digest, holdsSecret, outputFiles } = results.resultOf(state.handle);
    const outside = paths.outside.length > 0 ? hashOf(JSON.stringify(paths.outside)) : "";
    if (outside) next.outside[outside] = paths.outside;
    const outputs = Array.from(outputFiles.keys(), relative);
    const [watched, reuse] = [paths.watched.map(relative), results.reused.get(state.id)];
    next.byIndex[node.index] = [valuesOf(node), digest, holdsSecret, watched, outputs, outside, reuse];
    hasCheckedTasks = true;
  });

  return {
    open: () => daemon.catchUp(),
    run(node, lease) {
      if (skipIfUntouched(node)) return "UP_TO_DATE";
      const outcome = usual.run(node, lease);
      if (typeof outcome === "string") return outcome;
      hasCheckedTasks = true;
      // The tasks that follow must know what this one wrote.
      return outcome.finally(() => daemon.catchUp());
    },
    close: () => daemon.save(() => next, hasCheckedTasks),
  };
}

/** Dependants seldom need more than the names. */
function lazySnapshot(names: readonly string[], read: () => Snapshot): Snapshot {
  const load = memoize(read);
  return {
    size: names.length,
    keys: () => names.values(),
    has: (file) => load().has(file),
    get: (file) => load().get(file),
    forEach: (visit) => load().forEach(visit),
    [Symbol.iterator]: () => load()[Symbol.iterator](),
  };
}
