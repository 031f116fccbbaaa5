import path from "node:path";
import type { TaskRecord } from "../../storage/history/record.ts";
import { isWithin } from "../../support/paths.ts";
import { type FileState, FOLDER } from "../../system/files/snapshot.ts";
import { ChangedPaths } from "../../system/watching/changed-paths.ts";
import { needsScripts } from "../execution/fingerprint/reads.ts";
import type { TaskRun } from "../execution/strategy.ts";
import { knownOutputsOf } from "../planning/declared-paths.ts";

export type OutsideInputs = [file: string, state: FileState][];

export interface TaskPaths {
  /** Each stands for all that lies below it. */
  watched: string[];
  /** The observed inputs that the daemon does not see, such as the system's programs. */
  outside: OutsideInputs;
}

/** No file has this name, so only a change to the folder itself, or to one above it, touches this path. */
const itself = (dir: string): string => `${dir}/\0`;

const NODE_MODULES = "/node_modules/";

/** Everything on disk that the check of an up-to-date task has looked at, or nothing if that cannot be told. */
export function pathsBehind(
  { state, strategy, inputs, outputs, fingerprint, context }: TaskRun,
  record: TaskRecord,
  isWatched: (file: string) => boolean,
): TaskPaths | undefined {
  // In package mode git says which files count, and it has settings outside the checkout.
  if (strategy.mode === "package") return undefined;
  if (Object.keys(record.reads).some((key) => !needsScripts(key) && !key.startsWith("arguments"))) return undefined;

  const { dir: projectDir } = state.project;
  const paths = new Set([itself(projectDir)]);
  const outside: OutsideInputs = [];
  // A folder stands for its files, which keeps the list short. One that holds the project would stand for too much.
  const widen = (file: string): string => {
    const installed = file.indexOf(NODE_MODULES, context.rootDir.length);
    if (installed >= 0) return file.slice(0, installed + NODE_MODULES.length - 1);
    return isWithin(path.dirname(file), projectDir) ? file : path.dirname(file);
  };
  const producers = state.inputTasks.map((handle) => handle.state);
  const scanned = [...producers.flatMap(knownOutputsOf), ...(state.kind === "sync" ? outputs : [])];
  for (const { root } of [...inputs.flatMap(({ queries }) => queries), ...scanned.map(({ query }) => query)])
    paths.add(root);
  for (const files of [fingerprint, ...state.inputTasks.map((handle) => context.results.resultOf(handle))])
    for (const file of files.outputFiles.keys()) paths.add(widen(file));
  for (const [cache] of record.observation?.caches ?? []) paths.add(itself(cache));
  for (const file of record.observation?.sharedFiles ?? []) paths.add(itself(file));
  if (strategy.lockfileUse(state) === "part")
    for (const file of context.lockfiles.filesBehindParts(projectDir)) paths.add(file);
  if (![...paths].every(isWatched)) return undefined;

  (fingerprint.observedInputs ?? record.observedInputs).forEach((known, file) => {
    if (!isWatched(file)) outside.push([file, known]);
    else if (known.content === FOLDER && !file.endsWith("node_modules")) paths.add(itself(file));
    else paths.add(file === context.rootDir ? file : widen(file));
  });
  const all = new ChangedPaths();
  for (const file of paths) all.paths.add(file);
  return { watched: [...paths].filter((file) => !all.covers(path.dirname(file))), outside };
}
