import type { TaskRecord } from "../../../storage/history/record.ts";
import { hashOfEntries } from "../../../support/hash.ts";
import { relativePath } from "../../../support/paths.ts";
import { describeRead, hashReads, type RepeatReads } from "../fingerprint/reads.ts";
import { createdBy, type Observer } from "../observation/observer.ts";
import { answerAll, pathsBehind, type SharedPath, sharedPathsOf } from "../observation/shared-paths.ts";
import type { Examined } from "../steps/fingerprint.ts";

/** By a label for messages. */
export type Hashes = Record<string, string>;

/** The inputs that only a run brings to light. */
export interface Questions {
  reads: string[];
  paths: SharedPath[];
}

export const NO_QUESTIONS: Questions = { reads: [], paths: [] };

interface Sources {
  rootDir: string;
  observer: Observer;
  repeatReads: RepeatReads;
}

/** A task's inputs, in a form that two machines can compare. */
export class ComparableInputs {
  readonly #sources: Sources;

  constructor(sources: Sources) {
    this.#sources = sources;
  }

  /** Of all that is known before a run. */
  digestOf(task: Examined): string {
    return hashOfEntries(Object.entries(this.hashesOf(task, task.earlier, NO_QUESTIONS)));
  }

  questionsOf({ node }: Examined, record: TaskRecord): Questions {
    const { observer } = this.#sources;
    const view = observer.viewFor(node, createdBy(record), () => []);
    return { reads: Object.keys(record.reads), paths: sharedPathsOf(record.seen, view, observer.places) };
  }

  /** `record` tells which files are the task's own products. */
  hashesOf(
    { node, state, fingerprint }: Examined,
    record: TaskRecord | undefined,
    { reads, paths }: Questions,
  ): Hashes {
    const { rootDir, observer, repeatReads } = this.#sources;
    const hashes = { ...fingerprint.values };
    for (const [file, { content }] of fingerprint.inputs) hashes[`input file ${relativePath(rootDir, file)}`] = content;
    for (const [key, hash] of Object.entries(hashReads(repeatReads(reads))))
      hashes[describeRead(key, state.project.ownerId)] = hash;
    const view = observer.viewFor(node, createdBy(record), () => this.filesBehind(paths));
    for (const shared of paths) {
      const name = shared
        .slice(1)
        .replace(/^\.\//, "")
        .replace(/^\^\/(.*)/, "$1 above the checkout");
      hashes[name] = (hashes[name] ?? "") + answerAll([shared], view, observer.places, record?.seen).digest;
    }
    return hashes;
  }

  filesBehind(paths: readonly SharedPath[]): string[] {
    return paths.flatMap((each) => pathsBehind(each, this.#sources.observer.places));
  }
}

export function differingLabels(ours: Hashes, theirs: Hashes): string[] {
  return Object.keys({ ...ours, ...theirs })
    .filter((label) => ours[label] !== theirs[label])
    .map((label) => label.replace(/,$/, ""));
}
