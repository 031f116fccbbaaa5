import type { TaskHandle } from "../../model/task/handle.ts";
import type { TaskState } from "../../model/task/state.ts";
import type { History, TaskAddress } from "../../storage/history/history.ts";
import { emptyRecord } from "../../storage/history/record.ts";
import { hashOf } from "../../support/hash.ts";
import { getOrCreate, memoize } from "../../support/lazy.ts";
import { type FoundFile, listSources } from "../../system/files/query.ts";
import { lstatOptional } from "../../system/files/reading.ts";
import { digestOf, revisit, type Snapshot } from "../../system/files/snapshot.ts";
import { knownOutputsOf } from "../planning/footprint.ts";
import type { TaskNode } from "../planning/plan.ts";
import type { ProjectSources } from "./fingerprint/project-sources.ts";
import type { Owners } from "./outputs/owners.ts";

/** What a finished task hands to its dependants. */
export interface TaskResult {
  /** Covers its products, and its own dependencies' digests. */
  digest: string;
  products: Snapshot;
  holdsSecret: boolean;
}

export function addressOf({ project, id }: TaskHandle | TaskState): TaskAddress {
  return { project: project.ownerId, task: id };
}

/** What this build's tasks have left for those that depend on them. */
export class Results {
  readonly #history: History;
  readonly #owners: Owners;
  readonly #rootDir: string;
  readonly #results = new Map<string, TaskResult>();
  readonly #sources: ProjectSources;
  readonly #secretFiles = new Set<string>();
  readonly #recordedSecrets = memoize(
    () => new Set(this.#history.loadSecret().flatMap(({ products }) => [...products.keys()])),
  );

  constructor(history: History, owners: Owners, sources: ProjectSources, rootDir: string) {
    this.#sources = sources;
    this.#history = history;
    this.#owners = owners;
    this.#rootDir = rootDir;
  }

  digestOf(products: Snapshot, upstream: string): string {
    return hashOf(digestOf(products, this.#rootDir) + upstream);
  }

  enter(handle: TaskHandle, result: TaskResult): void {
    this.#results.set(handle.id, result);
    if (result.holdsSecret) for (const file of result.products.keys()) this.#secretFiles.add(file);
  }

  /** For a task that did not run in this build: whatever is left of its last run. */
  resultOf(handle: TaskHandle): TaskResult {
    return getOrCreate(this.#results, handle.id, () => {
      const record = this.#history.load(addressOf(handle)) ?? emptyRecord(handle.id, this.#rootDir);
      const products = revisit(record.products);
      return { digest: this.digestOf(products, record.upstream), products, holdsSecret: record.holdsSecret };
    });
  }

  /** The results that a task builds on, by a label for messages. */
  upstreamOf(node: TaskNode): Map<string, string> {
    const handles = [...node.dependencies.map(({ state }) => state.handle), ...node.excluded];
    const results = new Map(handles.map((handle) => [`the result of ${handle.id}`, this.resultOf(handle).digest]));
    for (const { project, task } of node.upstreamProjects) {
      const hasProducts =
        task && (task.state.observed ? this.resultOf(task).products.size : task.state.outputs.length) > 0;
      if (!hasProducts) results.set(`the content of ${project}`, this.#sources.digestOf(project));
    }
    return results;
  }

  /** What another task means by this task's handle. */
  outputsOf(state: TaskState): FoundFile[] {
    const { products } = this.resultOf(state.handle);
    const declared = knownOutputsOf(state);
    const outputs =
      state.observed && declared.length === 0 ? [{ kind: "managed", query: { root: state.project.dir } }] : declared;
    return outputs.flatMap(({ kind, query }) => {
      if (kind !== "managed" && !state.expectedProducts) {
        return listSources(query).filter(({ path }) => !this.#owners.isAnothers(state.id, path));
      }
      return [...products.keys()].flatMap((file) => {
        const stats = lstatOptional(file);
        return stats ? [{ path: file, root: query.root, stats }] : [];
      });
    });
  }

  /** Whether `holdsSecret` is true of any file at all. */
  get knowsSecrets(): boolean {
    return this.#secretFiles.size + this.#recordedSecrets().size > 0;
  }

  holdsSecret(file: string): boolean {
    return this.#secretFiles.has(file) || (!this.#owners.claimantOf(file) && this.#recordedSecrets().has(file));
  }
}
