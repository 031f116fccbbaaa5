import type { TaskRecord } from "../../../storage/history/record.ts";
import type { FoundFile } from "../../../system/files/query.ts";
import { lstatOptional, statOptional } from "../../../system/files/reading.ts";
import {
  changesBetween,
  contentOf,
  type FileChange,
  type FileState,
  sameStamp,
  stateOfFile,
  takeSnapshot,
} from "../../../system/files/snapshot.ts";
import type { Stats } from "../../../system/files/stat.ts";
import type { Git } from "../../../system/git-facts.ts";
import { namedFilesOf, scanOutputs } from "../outputs/declared.ts";
import type { Journal } from "../outputs/journal.ts";
import type { Owners } from "../outputs/owners.ts";
import { standingAfterRun } from "../outputs/ownership.ts";
import type { TaskOutputs } from "../outputs/task-outputs.ts";
import type { Cleared } from "./clear.ts";
import { doubtDropped, doubtOutputs } from "./doubts.ts";
import type { Examined } from "./fingerprint.ts";
import type { Work } from "./run.ts";

export interface Product {
  state: FileState;
  /** Unset if the run left it alone. */
  mode: number | undefined;
}

/** What a run or a restore has left. */
export interface Collected {
  products: Map<string, Product>;
  status: TaskRecord["status"];
  /** The files under the outputs that no task accounts for. */
  strangers: string[];
  bystanders: TaskRecord["bystanders"];
  /** The declared inputs that are not as the run found them. */
  changedInputs: readonly FileChange[];
  /** A file that it read has gone. */
  hasConsumed: boolean;
  /** For an observed task. */
  observation?: TaskRecord["observation"];
  seen?: TaskRecord["seen"] | undefined;
}

interface Tools {
  rootDir: string;
  owners: Owners;
  git: Git;
}

/** Finds a task's products by comparing its outputs with how they were before the run. */
export function collectStep({
  rootDir,
  owners,
  git,
}: Tools): (task: Examined, outputs: TaskOutputs, cleared: Cleared, work: Work) => Collected {
  return (task, outputs, { before, hidden }, work) => {
    const { state, fingerprint } = task;
    const { journal } = outputs;
    const named = new Set(namedFilesOf(task.outputs));
    // A script's action may have changed a file after it was installed.
    const products = installedProducts(journal, !state.hasScriptedActions);
    work.reuse?.products.forEach((state, path) => void products.set(path, { state, mode: undefined }));
    const others: FoundFile[] = [];
    // A trace tells what a command wrote from what someone saved meanwhile, but does not see a script's actions.
    for (const file of work.trace && !state.hasScriptedActions ? [] : scanOutputs(task.outputs)) {
      const { path } = file;
      if (fingerprint.inputs.has(path) || products.has(path)) continue;
      const wasWritten = isWritten(file, before.get(path));
      const claim = outputs.mayRemove(path) ? journal.claimOn(path) : undefined;
      const mayBeSkipped = claim ? state.keepsOutputs || named.has(path) : named.has(path) && outputs.mayRemove(path);
      const standing = standingAfterRun({ path, wasThere: before.has(path), wasWritten, claim, mayBeSkipped });
      if (standing === "other") others.push(file);
      else products.set(path, productOf(path, file.stats, journal.products.get(path)));
      if (!before.has(path)) journal.modesSet.add(path);
      journal.sources[standing === "source" ? "add" : "delete"](path);
    }
    // A failed copy has left its earlier products as they were, edited or not.
    if (work.failure) {
      for (const [path, known] of journal.products) {
        const stats = lstatOptional(path);
        if (stats && (!products.has(path) || (state.expectedProducts && !journal.installed.has(path))))
          products.set(path, { state: known, mode: stats.mode });
      }
    }

    const bystanders = hidden.filter((file) => outputs.disposal.putBack(file));
    doubtOutputs(task, work, { hasFiles: products.size + others.length > 0, bystanders }, rootDir);
    if (!task.observing)
      doubtDropped(
        task,
        work,
        outputs,
        others.map(({ path }) => path),
        git,
        rootDir,
      );
    const changedInputs = changesToInputs(task, work, products);
    return {
      products,
      status: work.failure
        ? "unfinished"
        : work.hasNoSource
          ? "no-source"
          : changedInputs.length === 0
            ? "succeeded"
            : "unstable",
      changedInputs,
      hasConsumed: !state.expectedProducts && changedInputs.some(({ change }) => change === "was removed"),
      get strangers() {
        return others
          .filter(({ path, stats }) => !stats.isDirectory() && !owners.isAnothers(state.id, path))
          .map(({ path }) => path);
      },
      bystanders: work.failure ? [] : bystanders,
    };
  };
}

/** The products that tsbuild itself put in place. If they are `untouched` since, none has to be read. */
export function installedProducts(journal: Journal, untouched = true): Map<string, Product> {
  const products = new Map<string, Product>();
  for (const [file, content] of journal.installed) {
    const stats = lstatOptional(file);
    if (stats) products.set(file, productOf(file, stats, journal.products.get(file), untouched ? content : undefined));
  }
  return products;
}

export function productOf(file: string, stats: Stats, known: FileState | undefined, content?: string): Product {
  const state =
    known && sameStamp(known, stats) ? known : stateOfFile(stats, content ?? contentOf(file, stats), Date.now());
  return { state, mode: stats.mode };
}

export function isWritten({ path, stats }: FoundFile, before: ReturnType<Cleared["before"]["get"]>): boolean {
  if (!before || stats.isDirectory()) return !before;
  return !sameStamp(before.stats, stats) || (before.content !== undefined && before.content !== contentOf(path, stats));
}

function changesToInputs(task: Examined, { reuse }: Work, products: ReadonlyMap<string, Product>): FileChange[] {
  if (task.alwaysRuns) return [];
  const { inputs } = task.fingerprint;
  if (!reuse) {
    const files = task.findInputs().filter(({ path }) => !products.has(path));
    return changesBetween(inputs, takeSnapshot(files, inputs));
  }
  // A change to a source that was not read shows in its stamp next time.
  return reuse.read.flatMap((path): FileChange[] => {
    const stats = statOptional(path);
    const isSame = stats && takeSnapshot([{ path, stats }], inputs).get(path)?.content === inputs.get(path)?.content;
    return isSame ? [] : [{ path, change: "changed" }];
  });
}
