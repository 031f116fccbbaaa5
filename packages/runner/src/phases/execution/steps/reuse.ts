import type { TaskRecord } from "../../../storage/history/record.ts";
import type { FileState } from "../../../system/files/snapshot.ts";
import type { Examined } from "./fingerprint.ts";
import { exposed, type Fingerprint, onlyFilesDiffer } from "./reasons.ts";

/** A copy that no script has a hand in need look only at the files that have changed. */
export class Reuse {
  /** The earlier products that were left alone. */
  readonly products = new Map<string, FileState>();
  /** The sources that had to be read. */
  readonly read: string[] = [];
  readonly #earlier: TaskRecord;
  readonly #now: Fingerprint;

  private constructor(earlier: TaskRecord, now: Fingerprint) {
    this.#earlier = earlier;
    this.#now = now;
  }

  static for({ state, earlier, fingerprint }: Examined): Reuse | undefined {
    const isPlainCopy = state.expectedProducts && !state.runsScriptCode;
    return isPlainCopy &&
      earlier &&
      !earlier.warned &&
      onlyFilesDiffer(earlier, fingerprint) &&
      exposed(earlier, fingerprint).length === 0
      ? new Reuse(earlier, fingerprint)
      : undefined;
  }

  take(source: string, target: string): boolean {
    const product = this.#unchanged("inputs", source) && this.#unchanged("products", target);
    if (product) this.products.set(target, product);
    else this.read.push(source);
    return product !== undefined;
  }

  #unchanged(kind: "inputs" | "products", file: string): FileState | undefined {
    const state = this.#now[kind].get(file);
    return state?.content === this.#earlier[kind].get(file)?.content ? state : undefined;
  }
}
