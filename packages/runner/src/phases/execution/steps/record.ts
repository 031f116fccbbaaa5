import { accessOf } from "../../../storage/history/observed-inputs.ts";
import { emptyRecord, type TaskRecord } from "../../../storage/history/record.ts";
import { hashOfEntries } from "../../../support/hash.ts";
import { isReadableByAll } from "../../../system/files/stat.ts";
import { holdsSecret } from "../caching/secrecy.ts";
import { hashReads } from "../fingerprint/reads.ts";
import { sweptRootsOf } from "../outputs/declared-outputs.ts";
import { addressOf } from "../results.ts";
import type { Collected, TaskRun, Work } from "../strategy.ts";

/** Saves what a task read and wrote, and hands its result to its dependants. Then it throws the task's failure, if any. */
export function record(task: TaskRun, work: Work, collected: Collected): TaskRecord {
  const { state, fingerprint, earlier } = task;
  const { rootDir, history, owners, results } = task.context;
  const { journal } = task.outputManager();
  const files = [...collected.outputFiles];
  const outputFiles = new Map(files.map(([path, file]) => [path, file.state]));
  let { failure } = work;
  try {
    if (!failure) owners.register(state.id, outputFiles.keys());
  } catch (error) {
    failure = { error };
  }

  const upstream = hashOfEntries(task.upstream);
  const observedInputs = collected.observedInputs ?? new Map();
  const saved: TaskRecord = {
    ...emptyRecord(state.id, rootDir),
    status: failure ? "unfinished" : collected.status,
    values: fingerprint.values,
    reads: hashReads(work.reads),
    inputs: fingerprint.inputs,
    outputFiles,
    observedInputs,
    observation: collected.observation,
    rewritten: [...journal.sources].filter((file) => outputFiles.has(file)),
    madePrivate: files
      .filter(([file, { mode = 0 }]) => !isReadableByAll(mode) && journal.choseModeOf(file))
      .map(([file]) => file),
    swept: sweptRootsOf(task.outputs),
    foreignFiles: collected.foreignFiles,
    upstream,
    digest: results.digestOf(outputFiles, upstream),
    holdsSecret:
      holdsSecret(task, work.reads, [...work.copied, ...observedInputs.keys()]) ||
      (failure !== undefined && earlier?.holdsSecret === true),
    duration: work.reuse ? work.reuse.duration : Date.now() - work.startedAt,
    warned: work.warned,
    standingWarnings: work.standingWarnings,
  };
  if (!task.alwaysRuns || outputFiles.size > 0 || earlier) history.save(addressOf(state), saved);
  owners.note(saved);
  results.enterRecord(state, saved);
  if (work.reuse) results.reused.set(state.id, work.reuse);
  addToWatchList(task, saved);
  if (failure) throw failure.error;
  return saved;
}

/** Tells `--continuous` which files a task has written, and which paths its command used. */
export function addToWatchList({ context }: TaskRun, { outputFiles, observedInputs }: TaskRecord): void {
  const { watchList } = context.files;
  if (!watchList) return;
  watchList.addOutputFiles(outputFiles.keys());
  observedInputs.forEach(({ content }, file) => {
    const access = accessOf(content);
    if (access === "listed") watchList.addListing(file);
    else if (access) watchList.addFile(file);
  });
}
