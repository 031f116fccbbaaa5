import type { History } from "../../../storage/history/history.ts";
import type { TaskRecord } from "../../../storage/history/record.ts";
import { getOrCreate } from "../../../support/lazy.ts";
import { displayPath, foldersAbove } from "../../../support/paths.ts";
import { lstatOptional } from "../../../system/files/reading.ts";
import { sharedFileError } from "../../planning/footprint.ts";
import type { Claim } from "./ownership.ts";

type Recorded = Claim & { task: string; isObserved: boolean };

/** Which task's product each file is: in this build, or else by the history. */
export class Owners {
  readonly #history: History;
  readonly #rootDir: string;
  readonly #claimed = new Map<string, string>();
  readonly #folders = new Set<string>();
  #recorded: Map<string, Recorded[]> | undefined;

  constructor(history: History, rootDir: string) {
    this.#history = history;
    this.#rootDir = rootDir;
  }

  /** Refuses a file that another task has produced in this build. */
  claim(task: string, files: Iterable<string>): void {
    for (const file of files) {
      const owner = this.#claimed.get(file) ?? task;
      if (owner !== task && !lstatOptional(file)?.isDirectory())
        throw sharedFileError(owner, task, displayPath(this.#rootDir, file));
      this.#claimed.set(file, owner);
    }
  }

  /** The task that has produced it in this build. */
  claimantOf(file: string): string | undefined {
    return this.#claimed.get(file);
  }

  isClaimedByAnother(task: string, file: string): boolean {
    return (this.#claimed.get(file) ?? task) !== task;
  }

  /** Whether it is the product of another task, which need not be part of this build. */
  isAnothers(task: string, file: string): boolean {
    if (this.#claimed.has(file)) return this.isClaimedByAnother(task, file);
    return this.#claimsOn(file)?.every((claim) => claim.task !== task) ?? false;
  }

  /** Whether a task may rest on this product. Two observed ones that took in each other's could rerun in turns for ever. */
  isSettled(file: string): boolean {
    return this.#claimed.has(file) || !this.#claimsOn(file)?.some(({ isObserved }) => isObserved);
  }

  /** The tasks that created it. */
  ownersOf(file: string): string[] {
    return this.#claimsOn(file)?.flatMap(({ task, isSource }) => (isSource ? [] : task)) ?? [];
  }

  holdsProducts(dir: string): boolean {
    return this.#claimsOn(dir) !== undefined || this.#folders.has(dir);
  }

  /** The claim of any task that left this very content. */
  claimMatching({ path, content }: { path: string; content: string }): Claim | undefined {
    return this.#claimsOn(path)?.findLast((claim) => claim.content === content);
  }

  /** Hears of a record that has been saved. */
  note({ task, products, rewritten, observation }: TaskRecord): void {
    const recorded = this.#recorded;
    if (!recorded) return;
    const sources = new Set(rewritten);
    foldersAbove(products.keys(), this.#folders);
    products.forEach(({ content }, file) => {
      getOrCreate(recorded, file, () => []).push({
        task,
        content,
        isSource: sources.has(file),
        isObserved: observation !== undefined,
      });
    });
  }

  /** The whole history is read only if there is a question for it. */
  #claimsOn(file: string): Recorded[] | undefined {
    if (!this.#recorded) {
      this.#recorded = new Map();
      for (const record of this.#history.loadAll()) this.note(record);
    }
    return this.#recorded.get(file);
  }
}
