import { inScope } from "../../../model/scope.ts";
import { memoize } from "../../../support/lazy.ts";
import { displayPath, relativePath } from "../../../support/paths.ts";
import { type FileQuery, type FoundFile, findFiles, listSources } from "../../../system/files/query.ts";
import { takeFingerprint } from "../fingerprint/fingerprint.ts";
import { findDeclaredInputs } from "../fingerprint/inputs.ts";
import { collectOutputs } from "../outputs/after-run.ts";
import { beginRun } from "../outputs/before-run.ts";
import { discardBuildInfo } from "../outputs/build-info.ts";
import { compileOutputs, scanOutputs } from "../outputs/declared-outputs.ts";
import { runActions } from "../steps/run-actions.ts";
import type { Strategy, TaskRun } from "../strategy.ts";
import { declaredStrategy, keepsIntactOutputs, withNothingToScan, withoutOwnOutputs } from "./declared.ts";
import { IncrementalCopy } from "./incremental-copy.ts";

/** For `Copy`, `Sync`, `Zip`, `Tar` and `Generate`. tsbuild writes their files itself, so nothing is removed beforehand. */
export const copyStrategy: Strategy = {
  ...declaredStrategy,
  writer: "copy",

  // A script's action may change the sources on purpose, before they are copied.
  listSources: (task, query) => (task.state.scriptCode.actions ? listSources(query) : listOnce(task, query)),
  fingerprint(task) {
    const { results, rootDir } = task.context;
    const found = findDeclaredInputs(task, results, (query) => listOnce(task, query));
    const files = found.filter(({ stats }) => !stats.isDirectory());
    // A copy also carries over empty folders and modes.
    const listing = found.map(
      ({ path, stats }) => `${relativePath(rootDir, path)} ${stats.isFile() ? stats.mode & 0o777 : ""}`,
    );
    return takeFingerprint(task, withoutOwnOutputs(task, files), [
      ...task.upstream,
      ["the list of its sources", listing.join("\0")],
    ]);
  },
  reasonsToForceRun: ({ state, outputs, fingerprint, context }) =>
    (state.kind === "sync" ? outputs : [])
      .flatMap(({ query }) => findFiles(query, { followLinks: false, emptyFolders: true }))
      .filter(({ path, stats }) => !fingerprint.outputFiles.has(path) || stats.isSymbolicLink())
      .map(({ path }) => `${displayPath(context.rootDir, path)} does not belong in its destination`),

  // Its destination is scanned only if it has a script's actions, or declares outputs of its own.
  prepareRun(task) {
    if (task.outputs.every(({ kind }) => kind === "managed")) return withNothingToScan(task);
    if (!keepsIntactOutputs(task)) discardBuildInfo(task);
    return beginRun(task, false);
  },
  async runActions(task, options) {
    const incremental = options.isForced ? undefined : IncrementalCopy.for(task);
    if (!incremental) return runActions(task, options);
    const work = await runActions(task, options, { reuse: (source, target) => incremental.reuse(source, target) });
    // The files that were left alone still depend on the properties that were read for them.
    return { ...work, incremental, reads: new Map([...work.reads, ...task.fingerprint.readValues]) };
  },
  collectOutputs: (task, before, work) => collectOutputs(task, before, work, scanOutputs(task.outputs)),

  // The destination may be a whole project, so an entry may hold only the files that the task would write itself.
  outputTest({ state, outputs }) {
    if (!outputs.some(({ kind }) => kind === "managed")) return compileOutputs(outputs);
    const planned = memoize(() => new Set(inScope(state.scope, () => state.task.plannedFiles())));
    return (file) => planned().has(file);
  },
  sourcesAmong: () => [],
};

/** The up-to-date check and the copy itself share one scan of the sources. */
function listOnce({ context }: TaskRun, query: FileQuery): FoundFile[] {
  return context.files.remember(`sources ${JSON.stringify(query)}`, () => listSources(query));
}
