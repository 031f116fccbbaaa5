import type { FileBatch } from "../../../model/task/effects.ts";
import type { OutputSpec, TaskState } from "../../../model/task/state.ts";
import type { History } from "../../../storage/history/history.ts";
import { emptyRecord, type TaskRecord } from "../../../storage/history/record.ts";
import type { KeptFiles } from "../../../storage/kept-files.ts";
import { lstatOptional } from "../../../system/files/reading.ts";
import { contentOf, sameStamp } from "../../../system/files/snapshot.ts";
import { removeStaging, Staging } from "../../../system/files/staging.ts";
import type { Git } from "../../../system/git-facts.ts";
import type { Watch } from "../options.ts";
import { addressOf } from "../results.ts";
import { Batch, type Incoming } from "./batch.ts";
import { sweptRootsOf } from "./declared.ts";
import { Disposal } from "./disposal.ts";
import { Journal } from "./journal.ts";
import type { Owners } from "./owners.ts";
import { type Fate, type FileOnDisk, fateWhenReplaced, type Writer } from "./ownership.ts";

export interface OutputTools {
  rootDir: string;
  history: History;
  owners: Owners;
  kept: KeptFiles;
  git: Git;
  watch: Watch | undefined;
}

/** The way to the disk for a task that has work to do. Whatever tsbuild removes or overwrites for it passes through here. */
export class TaskOutputs {
  readonly journal: Journal;
  readonly disposal: Disposal;
  /** The files that a killed run had hidden, and that are back now. */
  readonly returned: readonly string[];
  readonly #task: string;
  /** Emptied folders are removed up to the first of these that holds them. */
  readonly #roots: string[];
  readonly #tools: OutputTools;

  constructor(state: TaskState, outputs: readonly OutputSpec[], earlier: TaskRecord | undefined, tools: OutputTools) {
    const { rootDir, history, kept } = tools;
    const save = (record: TaskRecord): void => history.save(addressOf(state), record);
    this.journal = new Journal(earlier ?? emptyRecord(state.id, rootDir), rootDir, sweptRootsOf(outputs), save);
    this.disposal = new Disposal(kept, rootDir);
    this.returned = this.disposal.recover(earlier?.inFlight?.hidden ?? []);
    this.#task = state.id;
    this.#roots = [...outputs.map(({ query }) => query.root), ...(earlier?.swept ?? []), state.project.dir, rootDir];
    this.#tools = tools;
    for (const dir of earlier?.partials ?? []) removeStaging(dir);
  }

  /** Those of these files that are there, as they are now. */
  look(files: Iterable<string>): FileOnDisk[] {
    return [...files].flatMap((path) => {
      const stats = lstatOptional(path);
      if (!stats) return [];
      const known = this.journal.products.get(path);
      const content = known && sameStamp(known, stats) ? known.content : contentOf(path, stats);
      return [{ path, content, claim: this.journal.claimOn(path) }];
    });
  }

  /** The same, but where another task wrote exactly that content, with its claim. */
  lookAtAnyones(files: Iterable<string>): FileOnDisk[] {
    return this.look(files).map((file) =>
      file.claim?.content === file.content
        ? file
        : { ...file, claim: this.#tools.owners.claimMatching(file) ?? file.claim },
    );
  }

  /** An earlier product that another task has taken over in this build is that task's now. */
  mayRemove(file: string): boolean {
    return !this.#tools.owners.isClaimedByAnother(this.#task, file);
  }

  /** Keeps what is to be kept, and only then removes what is to go. */
  dispose(fates: readonly Fate[]): void {
    this.disposal.keep(fates);
    this.#remove(fates.filter(({ removes }) => removes).map(({ file }) => file.path));
  }

  beginBatch(root: string, writer: Writer, isOneFile = false): FileBatch {
    return new Batch(new Staging(root, isOneFile), this.journal, (incoming, leaving) =>
      this.#makeWay(incoming, leaving, writer),
    );
  }

  #makeWay(incoming: readonly Incoming[], leaving: ReadonlySet<string>, writer: Writer): void {
    const { owners, git } = this.#tools;
    owners.claim(
      this.#task,
      incoming.map(({ file }) => file),
    );
    const replaced = incoming.filter(({ staged, present }) => staged && present).map(({ file }) => file);
    const atRisk = this.lookAtAnyones([...replaced, ...leaving]);
    const facts = git.factsAbout(() => atRisk.map(({ path }) => path));
    this.disposal.keep(atRisk.map((file) => fateWhenReplaced(file, writer, facts)));

    for (const { file, staged, present } of incoming) {
      const isNew = staged !== undefined && (!present || writer === "command");
      if (isNew) this.journal.sources.delete(file);
      else if (present && !this.journal.claimOn(file)) this.journal.sources.add(file);
    }
    const changes = incoming.filter(({ file, content }) => this.journal.claimOn(file)?.content !== content);
    this.journal.announce({ incoming: changes.map(({ file, content }) => [file, content]) });
    this.#remove([...leaving]);
  }

  #remove(files: readonly string[]): void {
    this.#tools.watch?.produced(files);
    this.disposal.remove(files, this.#roots);
    for (const file of files) this.journal.forget(file);
  }
}
