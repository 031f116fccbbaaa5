import type { TaskRecord } from "../../../storage/history/record.ts";
import { getOrCreate } from "../../../support/lazy.ts";
import { type FileQuery, type FoundFile, listSources } from "../../../system/files/query.ts";
import { revisit, type Snapshot } from "../../../system/files/snapshot.ts";

/** One look at a copy's files, which serves its stand-in, then the task itself, and then its list of entries. */
export class Glance {
  readonly earlier: TaskRecord | undefined;
  readonly products: Snapshot | undefined;
  /** Once they have been hashed. */
  inputs: Snapshot | undefined;
  readonly #lists = new Map<string, FoundFile[]>();

  constructor(earlier: TaskRecord | undefined) {
    this.earlier = earlier;
    this.products = earlier && revisit(earlier.products);
  }

  readonly list = (query: FileQuery): FoundFile[] =>
    getOrCreate(this.#lists, JSON.stringify(query), () => listSources(query));
}
