import type { History } from "../../../storage/history/history.ts";
import type { TaskRecord } from "../../../storage/history/record.ts";
import { displayPath, foldersAbove } from "../../../support/paths.ts";
import { lstatOptional } from "../../../system/files/reading.ts";
import { sharedFileError } from "../../planning/declared-paths.ts";
import type { Ownership } from "./removal-rules.ts";

type Recorded = Ownership & { task: string; isObserved: boolean };

/** Which task's output file each file is: in this build, or else by the history. */
export class Owners {
  readonly #history: History;
  readonly #rootDir: string;
  readonly #writtenInThisBuild = new Map<string, string>();
  readonly #folders = new Set<string>();
  #recorded: Map<string, Recorded[]> | undefined;

  constructor(history: History, rootDir: string) {
    this.#history = history;
    this.#rootDir = rootDir;
  }

  /** Refuses a file that another task has produced in this build. */
  register(task: string, files: Iterable<string>): void {
    for (const file of files) {
      const owner = this.#writtenInThisBuild.get(file) ?? task;
      if (owner !== task && !lstatOptional(file)?.isDirectory())
        throw sharedFileError(owner, task, displayPath(this.#rootDir, file));
      this.#writtenInThisBuild.set(file, owner);
    }
  }

  /** These files are no longer any task's. */
  release(files: Iterable<string>): void {
    for (const file of files) {
      this.#writtenInThisBuild.delete(file);
      this.#recorded?.delete(file);
    }
  }

  /** The task that has produced it in this build. */
  writerOf(file: string): string | undefined {
    return this.#writtenInThisBuild.get(file);
  }

  isWrittenByAnother(task: string, file: string): boolean {
    return (this.#writtenInThisBuild.get(file) ?? task) !== task;
  }

  /** Whether it is the output file of another task, which need not be part of this build. */
  isAnothers(task: string, file: string): boolean {
    if (this.#writtenInThisBuild.has(file)) return this.isWrittenByAnother(task, file);
    return this.#recordsOf(file)?.every((ownership) => ownership.task !== task) ?? false;
  }

  /** Whether another task may have this output file as an input. Two observed tasks that had each other's would rerun for ever. */
  isSettled(file: string): boolean {
    return this.#writtenInThisBuild.has(file) || !this.#recordsOf(file)?.some(({ isObserved }) => isObserved);
  }

  /** The tasks that created it. */
  ownersOf(file: string): string[] {
    return this.#recordsOf(file)?.flatMap(({ task, isSource }) => (isSource ? [] : task)) ?? [];
  }

  holdsOutputFiles(dir: string): boolean {
    return this.#recordsOf(dir) !== undefined || this.#folders.has(dir);
  }

  /** The ownership record of any task that left this very content. */
  ownershipMatching({ path, content }: { path: string; content: string }): Ownership | undefined {
    return this.#recordsOf(path)?.findLast((ownership) => ownership.content === content);
  }

  /** Hears of a record that has been saved. */
  note({ task, outputFiles, rewritten, observation }: TaskRecord): void {
    const recorded = this.#recorded;
    if (!recorded) return;
    const sources = new Set(rewritten);
    foldersAbove(outputFiles.keys(), this.#folders);
    outputFiles.forEach(({ content }, file) => {
      const others = recorded.get(file)?.filter((each) => each.task !== task) ?? [];
      recorded.set(file, others);
      others.push({
        task,
        content,
        isSource: sources.has(file),
        isObserved: observation !== undefined,
      });
    });
  }

  /** The whole history is read the first time that this is called. */
  #recordsOf(file: string): Recorded[] | undefined {
    if (!this.#recorded) {
      this.#recorded = new Map();
      for (const record of this.#history.loadAll()) this.note(record);
    }
    return this.#recorded.get(file);
  }
}
