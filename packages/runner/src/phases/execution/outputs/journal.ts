import { emptyRecord, type TaskRecord } from "../../../storage/history/record.ts";
import type { FileState, Snapshot } from "../../../system/files/snapshot.ts";
import type { Ownership } from "./removal-rules.ts";

/** Which files a task owns while it works. This is saved before each change, so a killed build still knows its own files. */
export class Journal {
  /** The output files that were there before the task first wrote them. */
  readonly sources: Set<string>;
  /** What tsbuild has put in place for the task in this run, with its content. */
  readonly installed = new Map<string, string>();
  /** The output files whose permissions this run has set as the task wished. */
  readonly modesSet = new Set<string>();
  readonly #earlier: Snapshot;
  /** The same, once one has been forgotten. */
  #remaining: Map<string, FileState> | undefined;
  readonly #madePrivate: ReadonlySet<string>;
  readonly #unfinished: TaskRecord;
  readonly #save: (record: TaskRecord) => void;

  /** `swept` is as in a record. */
  constructor(earlier: TaskRecord, rootDir: string, swept: readonly string[], save: (record: TaskRecord) => void) {
    const { task, holdsSecret, madePrivate, foreignFiles, observation } = earlier;
    this.#earlier = earlier.outputFiles;
    this.sources = new Set(earlier.rewritten);
    this.#madePrivate = new Set(madePrivate);
    this.#unfinished = {
      ...emptyRecord(task, rootDir),
      holdsSecret,
      madePrivate,
      foreignFiles,
      observation,
      swept: [...new Set([...earlier.swept, ...swept])],
    };
    this.#save = save;
  }

  /** As the task left them. */
  get outputFiles(): Snapshot {
    return this.#remaining ?? this.#earlier;
  }

  ownershipOf(file: string): Ownership | undefined {
    const content = this.installed.get(file) ?? this.outputFiles.get(file)?.content;
    const isGuessed = this.#unfinished.observation?.mode === "package";
    return content === undefined ? undefined : { content, isSource: this.sources.has(file), isGuessed };
  }

  /** Whether it was the task, and not the file's owner, that chose who may read this output file. */
  choseModeOf(file: string): boolean {
    return this.#madePrivate.has(file) || this.modesSet.has(file);
  }

  forget(file: string): void {
    this.#remaining ??= new Map(this.#earlier);
    this.#remaining.delete(file);
    this.installed.delete(file);
    this.sources.delete(file);
  }

  /** Records the task as unfinished, with what it is about to do. */
  saveUnfinished({ partials = [], incoming = [], inFlight = this.#unfinished.inFlight }: Partial<TaskRecord>): void {
    const record = this.#unfinished;
    this.#save(
      Object.assign(record, {
        outputFiles: this.outputFiles,
        rewritten: [...this.sources],
        partials: record.partials.concat(partials),
        incoming: record.incoming.concat(incoming),
        inFlight,
      }),
    );
  }
}
