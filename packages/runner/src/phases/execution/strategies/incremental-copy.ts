import type { TaskRecord } from "../../../storage/history/record.ts";
import type { FileState } from "../../../system/files/snapshot.ts";
import { noLongerPrivate, onlyFilesDiffer } from "../steps/reasons.ts";
import type { Fingerprint, TaskRun } from "../strategy.ts";

/** Lets a copy that runs no script code skip the files whose source and target are both unchanged. */
export class IncrementalCopy {
  /** The earlier output files that were left alone. */
  readonly outputFiles = new Map<string, FileState>();
  /** The sources that had to be read. */
  readonly read: string[] = [];
  readonly #earlier: TaskRecord;
  readonly #now: Fingerprint;

  private constructor(earlier: TaskRecord, now: Fingerprint) {
    this.#earlier = earlier;
    this.#now = now;
  }

  static for({ state, earlier, fingerprint }: TaskRun): IncrementalCopy | undefined {
    return !state.runsScriptCode &&
      earlier &&
      !earlier.warned &&
      onlyFilesDiffer(earlier, fingerprint) &&
      noLongerPrivate(earlier, fingerprint).length === 0
      ? new IncrementalCopy(earlier, fingerprint)
      : undefined;
  }

  reuse(source: string, target: string): boolean {
    const outputFile = this.#unchanged("inputs", source) && this.#unchanged("outputFiles", target);
    if (outputFile) this.outputFiles.set(target, outputFile);
    else this.read.push(source);
    return outputFile !== undefined;
  }

  #unchanged(kind: "inputs" | "outputFiles", file: string): FileState | undefined {
    const state = this.#now[kind].get(file);
    return state?.content === this.#earlier[kind].get(file)?.content ? state : undefined;
  }
}
