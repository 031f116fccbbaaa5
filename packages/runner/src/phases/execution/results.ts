import type { Reuse } from "../../events/events.ts";
import type { TaskHandle } from "../../model/task/handle.ts";
import type { TaskState } from "../../model/task/state.ts";
import type { History, TaskAddress } from "../../storage/history/history.ts";
import { emptyRecord, type TaskRecord } from "../../storage/history/record.ts";
import { hashOf } from "../../support/hash.ts";
import { getOrCreate, memoize } from "../../support/lazy.ts";
import { type FoundFile, listSources } from "../../system/files/query.ts";
import { lstatOptional } from "../../system/files/reading.ts";
import { digestOf, revisit, type Snapshot } from "../../system/files/snapshot.ts";
import { knownOutputsOf } from "../planning/declared-paths.ts";
import { nodesWhoseDigestCounts, type Plan, type TaskNode } from "../planning/plan.ts";
import type { ProjectSources } from "./fingerprint/project-sources.ts";
import { isToolState } from "./observation/scratch-paths.ts";
import type { Owners } from "./outputs/owners.ts";

/** What a finished task hands to its dependants. */
export interface TaskResult {
  /** Covers its output files, and its own dependencies' digests. */
  digest: string;
  outputFiles: Snapshot;
  holdsSecret: boolean;
}

export function addressOf({ project, id }: TaskHandle | TaskState): TaskAddress {
  return { project: project.ownerId, task: id };
}

const MOST_REASONS = 20;

/** What has become of this build's tasks, and what they have left for those that depend on them. */
export class Results {
  /** The paths of the tasks that have run. */
  readonly executed = new Set<string>();
  /** The earlier results that took the place of a run, by the path of the task. */
  readonly reused = new Map<string, Reuse>();
  /** Hears of an error from something that an action left running. */
  onLateFailure: (state: TaskState, error: unknown) => void = () => {};
  readonly #reasons = new Map<string, readonly string[]>();
  readonly #records = new Map<string, TaskRecord>();
  /** The tasks whose digest some up-to-date check will use. Computing one can mean hashing a whole project. */
  readonly #needingDigests: ReadonlySet<TaskNode>;
  readonly #history: History;
  readonly #owners: Owners;
  readonly #rootDir: string;
  readonly #results = new Map<string, TaskResult>();
  readonly #sources: ProjectSources;
  readonly #secretFiles = new Set<string>();
  readonly #recordedSecrets = memoize(
    () => new Set(this.#history.loadSecret().flatMap(({ outputFiles }) => [...outputFiles.keys()])),
  );

  constructor(plan: Plan, history: History, owners: Owners, sources: ProjectSources, rootDir: string) {
    this.#needingDigests = nodesWhoseDigestCounts(plan);
    this.#sources = sources;
    this.#history = history;
    this.#owners = owners;
    this.#rootDir = rootDir;
  }

  /** Keeps the first list of reasons for which a task has work to do, and shows it with `--info`. */
  reportReasons({ id, project }: TaskState, all: readonly string[]): void {
    if (this.#reasons.has(id)) return;
    const more = all.length > MOST_REASONS ? [`and ${all.length - MOST_REASONS} more`] : [];
    const reasons = [...all.slice(0, MOST_REASONS), ...more];
    this.#reasons.set(id, reasons);
    project.logger.info("Not up to date, because:\n  %s", reasons.join("\n  "));
  }

  reasonsOf({ id }: TaskState): readonly string[] {
    return this.#reasons.get(id) ?? [];
  }

  /** The record of a task that has been run or restored in this build. */
  recordOf({ id }: TaskState): TaskRecord | undefined {
    return this.#records.get(id);
  }

  enterRecord(state: TaskState, record: TaskRecord): void {
    this.#records.set(state.id, record);
    this.enter(state.handle, record);
  }

  digestOf(outputFiles: Snapshot, upstream: string): string {
    // A tool's state differs between a warm run and a cold one, and no other task reads it.
    const hasState = [...outputFiles.keys()].some(isToolState);
    const files = hasState ? new Map([...outputFiles].filter(([file]) => !isToolState(file))) : outputFiles;
    return hashOf(digestOf(files, this.#rootDir) + upstream);
  }

  enter(handle: TaskHandle, result: TaskResult): void {
    this.#results.set(handle.id, result);
    if (result.holdsSecret) for (const file of result.outputFiles.keys()) this.#secretFiles.add(file);
  }

  /** For a task that did not run in this build: whatever is left of its last run. */
  resultOf(handle: TaskHandle): TaskResult {
    return getOrCreate(this.#results, handle.id, () => {
      const record = this.#history.load(addressOf(handle)) ?? emptyRecord(handle.id, this.#rootDir);
      const outputFiles = revisit(record.outputFiles);
      return { digest: this.digestOf(outputFiles, record.upstream), outputFiles, holdsSecret: record.holdsSecret };
    });
  }

  /** The digests of the results that a task builds on, by a label for messages, if any up-to-date check needs them. */
  upstreamOf(node: TaskNode): Map<string, string> {
    return this.#needingDigests.has(node) ? this.digestsBehind(node) : new Map();
  }

  digestsBehind(node: TaskNode): Map<string, string> {
    const handles = [...node.dependencies.map(({ state }) => state.handle), ...node.excluded];
    const results = new Map(handles.map((handle) => [`the result of ${handle.id}`, this.resultOf(handle).digest]));
    for (const { project, task } of node.upstreamProjects) {
      const hasOutputFiles =
        task && (task.state.flags.observed ? this.resultOf(task).outputFiles.size : task.state.outputs.length) > 0;
      if (!hasOutputFiles) results.set(`the content of ${project}`, this.#sources.digestOf(project));
    }
    return results;
  }

  /** What another task means by this task's handle. */
  outputsOf(state: TaskState): FoundFile[] {
    const { outputFiles } = this.resultOf(state.handle);
    const declared = knownOutputsOf(state);
    const outputs =
      state.flags.observed && declared.length === 0
        ? [{ kind: "managed", query: { root: state.project.dir } }]
        : declared;
    return outputs.flatMap(({ kind, query }) => {
      if (kind !== "managed" && !state.isWrittenByTsbuild) {
        return listSources(query).filter(({ path }) => !this.#owners.isAnothers(state.id, path));
      }
      return [...outputFiles.keys()].flatMap((file) => {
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
    return this.#secretFiles.has(file) || (!this.#owners.writerOf(file) && this.#recordedSecrets().has(file));
  }
}
