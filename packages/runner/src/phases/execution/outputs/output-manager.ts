import type { Logger } from "../../../model/logger.ts";
import type { FileBatch } from "../../../model/task/effects.ts";
import type { OutputSpec, TaskState } from "../../../model/task/state.ts";
import { emptyRecord, type TaskRecord } from "../../../storage/history/record.ts";
import { lstatOptional } from "../../../system/files/reading.ts";
import { contentOf, sameSignature } from "../../../system/files/snapshot.ts";
import { removeStaging, Staging } from "../../../system/files/staging.ts";
import type { ExecutionContext } from "../context.ts";
import { addressOf } from "../results.ts";
import { Backups } from "./backups.ts";
import { Batch, type Incoming } from "./batch.ts";
import { sweptRootsOf } from "./declared-outputs.ts";
import { Journal } from "./journal.ts";
import { actionWhenReplaced, type FileAction, type FileOnDisk, type Writer } from "./removal-rules.ts";

/** Removes and overwrites files for one task. Nothing else in tsbuild does, so this is where backups are made. */
export class OutputManager {
  readonly journal: Journal;
  readonly backups: Backups;
  /** The files that a killed run had hidden, and that are back now. */
  readonly returned: readonly string[];
  readonly #task: string;
  /** Emptied folders are removed up to the first of these that holds them. */
  readonly #roots: string[];
  readonly #context: ExecutionContext;
  readonly #logger: Logger;

  constructor(
    state: TaskState,
    outputs: readonly OutputSpec[],
    earlier: TaskRecord | undefined,
    context: ExecutionContext,
  ) {
    const { rootDir, history, keptFiles } = context;
    const save = (record: TaskRecord): void => history.save(addressOf(state), record);
    this.journal = new Journal(earlier ?? emptyRecord(state.id, rootDir), rootDir, sweptRootsOf(outputs), save);
    this.backups = new Backups(keptFiles, rootDir);
    this.returned = this.backups.recover(earlier?.inFlight?.hidden ?? []);
    this.#task = state.id;
    this.#roots = [...outputs.map(({ query }) => query.root), ...(earlier?.swept ?? []), state.project.dir, rootDir];
    this.#context = context;
    this.#logger = state.project.logger;
    for (const dir of earlier?.partials ?? []) removeStaging(dir);
  }

  /** Those of these files that are there, as they are now. */
  look(files: Iterable<string>): FileOnDisk[] {
    return [...files].flatMap((path) => {
      const stats = lstatOptional(path);
      if (!stats) return [];
      const known = this.journal.outputFiles.get(path);
      const content = known && sameSignature(known, stats) ? known.content : contentOf(path, stats);
      return [{ path, content, ownership: this.journal.ownershipOf(path) }];
    });
  }

  /** The same, but where another task wrote exactly that content, with its ownership record. */
  lookAtAnyones(files: Iterable<string>): FileOnDisk[] {
    return this.look(files).map((file) =>
      file.ownership?.content === file.content
        ? file
        : { ...file, ownership: this.#context.owners.ownershipMatching(file) ?? file.ownership },
    );
  }

  /** An earlier output file that another task has taken over in this build is that task's now. */
  mayRemove(file: string): boolean {
    return !this.#context.owners.isWrittenByAnother(this.#task, file);
  }

  /** Keeps what is to be kept, and only then removes what is to go. */
  apply(actions: readonly FileAction[]): void {
    this.backups.keep(actions);
    this.#remove(actions.filter(({ removes }) => removes).map(({ file }) => file.path));
  }

  beginBatch(root: string, writer: Writer, isOneFile = false): FileBatch {
    return new Batch(new Staging(root, isOneFile), this.journal, (incoming, leaving) =>
      this.#makeRoom(incoming, leaving, writer),
    );
  }

  /** Call this once the task is done. Unless `isQuiet`, it warns of any backups that it had to make. */
  close(isQuiet: boolean): void {
    const warning = this.backups.close(this.#task);
    if (warning && !isQuiet) this.#logger.warn("%s", warning);
  }

  #makeRoom(incoming: readonly Incoming[], leaving: ReadonlySet<string>, writer: Writer): void {
    const { owners, git } = this.#context;
    owners.register(
      this.#task,
      incoming.map(({ file }) => file),
    );
    const replaced = incoming.filter(({ staged, present }) => staged && present).map(({ file }) => file);
    const atRisk = this.lookAtAnyones([...replaced, ...leaving]);
    const status = git.statusOf(() => atRisk.map(({ path }) => path));
    this.backups.keep(atRisk.map((file) => actionWhenReplaced(file, writer, status)));

    for (const { file, staged, present } of incoming) {
      const isNew = staged !== undefined && (!present || writer === "command");
      if (isNew) this.journal.sources.delete(file);
      else if (present && !this.journal.ownershipOf(file)) this.journal.sources.add(file);
    }
    const changes = incoming.filter(({ file, content }) => this.journal.ownershipOf(file)?.content !== content);
    this.journal.saveUnfinished({ incoming: changes.map(({ file, content }) => [file, content]) });
    this.#remove([...leaving]);
  }

  #remove(files: readonly string[]): void {
    this.#context.files.watchList?.addOutputFiles(files);
    this.backups.remove(files, this.#roots);
    for (const file of files) this.journal.forget(file);
  }
}
