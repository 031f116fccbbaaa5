import path from "node:path";
import type { Project } from "../../model/project/project.ts";
import type { TaskHandle } from "../../model/task/handle.ts";
import type { TaskState } from "../../model/task/state.ts";
import type { History, TaskAddress } from "../../storage/history/history.ts";
import { emptyRecord } from "../../storage/history/record.ts";
import { hashOf } from "../../support/hash.ts";
import { getOrCreate, memoize } from "../../support/lazy.ts";
import { displayPath } from "../../support/paths.ts";
import { type FileQuery, type FoundFile, findFiles, queriesFor } from "../../system/files/query.ts";
import { lstatOptional } from "../../system/files/reading.ts";
import {
  changesBetween,
  digestOf,
  hasFresherStamps,
  type Snapshot,
  takeSnapshot,
} from "../../system/files/snapshot.ts";
import { git, splitPaths } from "../../system/git.ts";
import { knownOutputsOf, sharedFileError } from "../planning/footprint.ts";
import type { TaskNode } from "../planning/plan.ts";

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

/** The files of a snapshot as they are now. */
export function revisit(snapshot: Snapshot): Snapshot {
  const present = [...snapshot.keys()].flatMap((file) => {
    const stats = lstatOptional(file);
    return stats ? [{ path: file, stats }] : [];
  });
  return takeSnapshot(present, snapshot);
}

/** This build's account of which task produced what. */
export class Ledger {
  readonly #history: History;
  readonly #rootDir: string;
  readonly #results = new Map<TaskHandle, TaskResult>();
  readonly #owners = new Map<string, string>();
  readonly #sources = new Map<Project, string>();
  readonly #secretFiles = new Set<string>();
  /** For each product on record, whose it is. */
  readonly #recorded = memoize(() => {
    const owners = new Map<string, string[]>();
    for (const { task, products } of this.#history.loadAll()) {
      for (const file of products.keys()) getOrCreate(owners, file, () => []).push(task);
    }
    return owners;
  });
  readonly #recordedSecrets = memoize(
    () => new Set(this.#history.loadSecret().flatMap(({ products }) => [...products.keys()])),
  );

  constructor(history: History, rootDir: string) {
    this.#history = history;
    this.#rootDir = rootDir;
  }

  digestOf(products: Snapshot, upstream: string): string {
    return hashOf(digestOf(products, this.#rootDir) + upstream);
  }

  enter(handle: TaskHandle, result: TaskResult): void {
    this.#results.set(handle, result);
    if (result.holdsSecret) for (const file of result.products.keys()) this.#secretFiles.add(file);
  }

  /** For a task that did not run in this build: whatever is left of its last run. */
  resultOf(handle: TaskHandle): TaskResult {
    return getOrCreate(this.#results, handle, () => {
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
      if (!task || task.state.outputs.length === 0) results.set(`the content of ${project}`, this.#sourcesOf(project));
    }
    return results;
  }

  /** Refuses a file that another task has produced in this build. */
  claim(task: string, files: Iterable<string>): void {
    for (const file of files) {
      const owner = this.#owners.get(file) ?? task;
      if (owner !== task && !lstatOptional(file)?.isDirectory())
        throw sharedFileError(owner, task, displayPath(this.#rootDir, file));
      this.#owners.set(file, owner);
    }
  }

  isClaimedByAnother(task: string, file: string): boolean {
    return (this.#owners.get(file) ?? task) !== task;
  }

  /** Leaves out the products of other tasks, whether or not those are part of this build. */
  withoutOthersProducts<T extends { path: string }>(task: string, files: readonly T[]): T[] {
    const isOthers = (file: string): boolean =>
      this.#owners.has(file) ? this.#owners.get(file) !== task : this.#recorded().get(file)?.includes(task) === false;
    return files.filter((file) => !isOthers(file.path));
  }

  /** What another task means by this task's handle. */
  outputsOf(state: TaskState): FoundFile[] {
    const { products } = this.resultOf(state.handle);
    return knownOutputsOf(state).flatMap(({ kind, query }) => {
      if (kind !== "managed" && !state.expectedProducts) {
        return this.withoutOthersProducts(state.id, findFiles(query, { followLinks: true, emptyFolders: true }));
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
    return this.#secretFiles.has(file) || (!this.#owners.has(file) && this.#recordedSecrets().has(file));
  }

  /** A project's files that git does not ignore. Their stamps are kept like a task's inputs. */
  #sourcesOf(project: Project): string {
    return getOrCreate(this.#sources, project, () => {
      const address = { project: project.ownerId, task: "(sources)" };
      const earlier = this.#history.load(address)?.inputs ?? new Map();
      const inputs = takeSnapshot(sourceFilesOf(project), earlier);
      if (hasFresherStamps(earlier, inputs) || changesBetween(earlier, inputs).length > 0) {
        this.#history.save(address, { ...emptyRecord(address.task, this.#rootDir), inputs });
      }
      return digestOf(inputs, project.dir);
    });
  }
}

/** Outside a repository, or in a folder that it ignores, that is everything but installed packages. */
export function sourceQueriesOf({ dir }: Project): FileQuery[] {
  const listed = splitPaths(git(dir, "ls-files", "--cached", "--others", "--exclude-standard", "-z") ?? "");
  return listed.length > 0
    ? listed.map((file) => ({ root: path.resolve(dir, file) }))
    : queriesFor(dir, ["**", "!node_modules", "!**/node_modules"]);
}

function sourceFilesOf(project: Project): FoundFile[] {
  return sourceQueriesOf(project).flatMap((query) => findFiles(query, { followLinks: true }));
}
