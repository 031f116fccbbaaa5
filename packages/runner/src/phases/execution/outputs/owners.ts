import type { History } from "../../../storage/history/history.ts";
import { getOrCreate, memoize } from "../../../support/lazy.ts";
import { displayPath } from "../../../support/paths.ts";
import { lstatOptional } from "../../../system/files/reading.ts";
import { sharedFileError } from "../../planning/footprint.ts";

/** Which task's product each file is: in this build, or else by the history. */
export class Owners {
  readonly #history: History;
  readonly #rootDir: string;
  readonly #claimed = new Map<string, string>();
  readonly #recorded = memoize(() => {
    const owners = new Map<string, { task: string; content: string }[]>();
    for (const { task, products } of this.#history.loadAll())
      products.forEach(({ content }, file) => void getOrCreate(owners, file, () => []).push({ task, content }));
    return owners;
  });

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
    return (
      this.#recorded()
        .get(file)
        ?.every((owner) => owner.task !== task) ?? false
    );
  }
}
