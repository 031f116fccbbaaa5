import type { TaskRecord } from "../../../storage/history/record.ts";
import { displayPath } from "../../../support/paths.ts";
import { abridge } from "../../../support/text.ts";
import type { FoundFile } from "../../../system/files/query.ts";
import { lstatOptional } from "../../../system/files/reading.ts";
import {
  changesBetween,
  contentOf,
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
import type { Examined } from "./fingerprint.ts";
import type { Work } from "./run.ts";

export interface Product {
  state: FileState;
  mode: number;
}

/** What a run or a restore has left. */
export interface Collected {
  products: Map<string, Product>;
  status: TaskRecord["status"];
  /** The files under the outputs that no task accounts for. */
  strangers: string[];
  bystanders: TaskRecord["bystanders"];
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
    const show = (files: readonly string[]): string => abridge(files.map((file) => displayPath(rootDir, file)));
    for (const warning of doubtsAbout(task, work, { products, others, bystanders }, journal, git, show)) {
      state.project.logger.warn("%s", warning);
      work.log.push({ type: "log", level: "warn", text: warning });
      work.warned = true;
    }
    return {
      products,
      status: work.failure
        ? "unfinished"
        : work.hasNoSource
          ? "no-source"
          : areInputsUnchanged(task, products)
            ? "succeeded"
            : "unstable",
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

function areInputsUnchanged(task: Examined, products: ReadonlyMap<string, Product>): boolean {
  // The next step looks at an observed task's.
  if (task.alwaysRuns || task.observing) return true;
  const { inputs } = task.fingerprint;
  const files = task.findInputs().filter(({ path }) => !products.has(path));
  return changesBetween(inputs, takeSnapshot(files, inputs)).length === 0;
}

/** Signs that the outputs are not what the user thinks. */
function doubtsAbout(
  { state, outputs, earlier }: Examined,
  { failure }: Work,
  {
    products,
    others,
    bystanders,
  }: { products: ReadonlyMap<string, Product>; others: readonly FoundFile[]; bystanders: readonly string[] },
  journal: Journal,
  git: Git,
  show: (files: readonly string[]) => string,
): string[] {
  const task = `Task '${state.id}'`;
  if (failure && bystanders.length > 0)
    return [
      `${task} ran without ${show(bystanders)}, which lie among its outputs and are back now. If it reads them, declare them as inputs.`,
    ];
  if (
    failure ||
    state.observed ||
    state.expectedProducts ||
    outputs.length === 0 ||
    !(state.runsCommands || state.hasScriptedActions)
  )
    return [];
  if (products.size + others.length === 0)
    return [
      `${task} wrote nothing to its outputs (${show(outputs.map(({ query }) => query.root))}). Declare what it does write, or it will be skipped wrongly.`,
    ];

  const rewritten = new Set(earlier?.rewritten);
  const dropped = others
    .filter(({ path, stats }) => rewritten.has(path) && journal.claimOn(path)?.content === contentOf(path, stats))
    .map(({ path }) => path);
  const facts = git.factsAbout(() => dropped);
  const left = dropped.filter((file) => !facts.isTracked(file));
  return left.length === 0
    ? []
    : [
        `${task} no longer writes ${show(left)}. Only files that it created are removed for it, so delete any that are left over.`,
      ];
}
