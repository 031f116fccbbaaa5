import path from "node:path";
import { isWithin } from "../../../support/paths.ts";
import type { FoundFile } from "../../../system/files/query.ts";
import { changesBetween, contentOf, isTooRecent } from "../../../system/files/snapshot.ts";
import type { Stats } from "../../../system/files/stat.ts";
import type { Git } from "../../../system/git-facts.ts";
import { knownOutputsOf } from "../../planning/footprint.ts";
import { isInUsualOutput, scanPackage } from "../observation/by-package.ts";
import type { Observer } from "../observation/observer.ts";
import { clearToolState } from "../observation/tool-state.ts";
import { discardBuildInfo } from "../outputs/build-info.ts";
import { compileOutputs, createOutputFolders, namedFilesOf, scanOutputs, sweptRootsOf } from "../outputs/declared.ts";
import type { Owners } from "../outputs/owners.ts";
import { type Fate, type FileOnDisk, fateBeforeRun, type GitFacts, isProduct } from "../outputs/ownership.ts";
import type { TaskOutputs } from "../outputs/task-outputs.ts";
import type { Examined } from "./fingerprint.ts";

/** The outputs as a run finds them. */
export interface Cleared {
  /** With its content, if it could be rewritten without getting a new stamp. */
  before: Map<string, { stats: Stats; content: string | undefined }>;
  /** Files that are out of the way for this run only. */
  hidden: string[];
  /** The same, but they return even in place of what the run writes. */
  borrowed: string[];
}

interface Tools {
  owners: Owners;
  git: Git;
  observer: Observer;
  /** Names a file that will be created if this process is killed. */
  deathMarker(): string;
}

/** Marks a task as unfinished, and removes what it made last time, so that it leaves what a clean build would. */
export function clearStep({
  owners,
  git,
  observer,
  deathMarker,
}: Tools): (task: Examined, outputs: TaskOutputs, willStore: boolean) => Cleared {
  return (task, outputs, willStore) => {
    const { state, earlier, fingerprint } = task;
    const scanned = task.outputs.filter(({ kind }) => kind !== "managed");
    const cleared: Cleared = { before: new Map(), hidden: [], borrowed: [] };
    if (scanned.length > 0 || task.observing) {
      const isIntact =
        earlier?.status === "succeeded" && changesBetween(earlier.products, fingerprint.products).length === 0;
      const fates = state.expectedProducts ? [] : decideFates(task, outputs, git);
      outputs.disposal.keep(fates);
      if (!task.observing && !(state.keepsOutputs && isIntact)) discardBuildInfo(state, sweptRootsOf(scanned), owners);
      outputs.dispose(fates);
      if (task.observing) cleared.borrowed = clearToolState(task, outputs, owners, git);

      let found = scanOutputs(scanned);
      if (willStore) cleared.hidden = hideLeftovers(task, found, outputs, owners, git);
      const hidden = new Set(cleared.hidden);
      const now = Date.now();
      if (task.observing === "package") found = found.concat(scanPackage(state.project, observer.places));
      for (const { path: file, stats } of found.filter((each) => !hidden.has(each.path)))
        cleared.before.set(file, { stats, content: isTooRecent(stats, now) ? contentOf(file, stats) : undefined });
      const inFlight = {
        marker: deathMarker(),
        outputs: scanned.map(({ query }) => query),
        present: scanned.length > 0 ? [...cleared.before.keys()] : [],
        hidden: outputs.disposal.copiesOf(cleared.hidden),
      };
      outputs.journal.announce({ inFlight });
    } else if (earlier && state.hasScriptedActions) outputs.journal.announce({});
    createOutputFolders(state.role === "service" ? knownOutputsOf(state) : scanned);
    return cleared;
  };
}

/** Whether a run is to start without this earlier product. */
export function isCleared(
  { state, earlier, fingerprint, observing }: Examined,
  file: FileOnDisk,
  git: GitFacts,
): boolean {
  if (fingerprint.inputs.has(file.path)) return false;
  if (earlier?.swept.some((root) => isWithin(root, file.path))) return true;
  // Nobody has said that these are outputs, so one that has been committed since is taken for a source.
  if (!observing || git.isTracked(file.path)) return false;
  return observing === "trace" || !file.claim?.isSource || isInUsualOutput(state.project, file.path);
}

function decideFates(task: Examined, outputs: TaskOutputs, git: Git): Fate[] {
  const { journal } = outputs;
  const isDeclared = compileOutputs(task.outputs);
  const isSwept = (file: string): boolean => task.earlier?.swept.some((root) => isWithin(root, file)) ?? false;
  const named = namedFilesOf(task.outputs);
  const paths = [...new Set([...journal.products.keys(), ...named])].filter(
    (file) =>
      outputs.mayRemove(file) &&
      !task.fingerprint.inputs.has(file) &&
      (task.observing || isSwept(file) || isDeclared(file)),
  );
  const facts = git.factsAbout(() => paths);
  const fates = outputs.lookAtAnyones(paths).map((file): Fate => {
    // The command is about to overwrite a file that no task has written.
    if (!file.claim) return { file, removes: false, keeps: "quietly" };
    return fateBeforeRun(
      file,
      (!task.state.keepsOutputs || task.state.observed) && isCleared(task, file, facts),
      facts,
      named.includes(file.path),
    );
  });
  for (const { file, removes } of fates)
    if (!removes && (!isProduct(file) || (task.observing && !isDeclared(file.path)))) journal.sources.add(file.path);
  return fates;
}

/**
 * A tool that finds its output from a run by hand may skip writing it, and the cache would then get only a part. So the
 * first run does without such files. Those that it does not write are put back, and are out of the way each time after.
 */
function hideLeftovers(
  task: Examined,
  found: readonly FoundFile[],
  outputs: TaskOutputs,
  owners: Owners,
  git: Git,
): string[] {
  const { state, earlier, fingerprint } = task;
  const known = earlier?.bystanders && new Set(earlier.bystanders);
  const roots = sweptRootsOf(task.outputs).filter((root) => !isWithin(root, state.project.dir));
  const buildStart = performance.timeOrigin;
  const candidates = found.filter(
    ({ path: file, root, stats }) =>
      (known?.has(file) ?? true) &&
      roots.includes(root) &&
      !stats.isDirectory() &&
      (stats.ctimeMs < buildStart || outputs.returned.includes(file)) &&
      !file.split(path.sep).includes("node_modules") &&
      !(fingerprint.inputs.has(file) || outputs.journal.claimOn(file) || owners.isAnothers(state.id, file)),
  );
  if (state.expectedProducts || candidates.length === 0) return [];
  const facts = git.factsAbout(() => candidates.flatMap(({ path: file, root }) => [file, path.join(root, "file")]));
  const hidden = candidates
    .filter(({ path: file, root }) => facts.isIgnored(file) && facts.isInIgnoredFolder(path.join(root, "file")))
    .map(({ path: file }) => file);
  outputs.dispose(outputs.look(hidden).map((file) => ({ file, removes: true, keeps: "quietly" })));
  return hidden;
}
