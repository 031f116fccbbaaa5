import path from "node:path";
import type { Emit } from "../../../events/events.ts";
import type { Entry } from "../../../storage/cache/entry.ts";
import { memoize } from "../../../support/lazy.ts";
import { absolutePath } from "../../../support/paths.ts";
import { lstatOptional } from "../../../system/files/reading.ts";
import { FOLDER, fileContent, linkContent } from "../../../system/files/snapshot.ts";
import type { Git } from "../../../system/git-facts.ts";
import type { TaskCache } from "../caching/task-cache.ts";
import { discardBuildInfo } from "../outputs/build-info.ts";
import { createOutputFolders, sweptRootsOf } from "../outputs/declared.ts";
import type { Owners } from "../outputs/owners.ts";
import { fateBeforeRun, type Writer, yieldsToRestore } from "../outputs/ownership.ts";
import type { TaskOutputs } from "../outputs/task-outputs.ts";
import { isCleared } from "./clear.ts";
import { type Collected, installedProducts } from "./collect.ts";
import type { Examined } from "./fingerprint.ts";
import type { Work } from "./run.ts";

interface Tools {
  owners: Owners;
  git: Git;
  emit: Emit;
}

type Restore = (task: Examined, outputs: TaskOutputs, cache: TaskCache) => Promise<[Work, Collected] | undefined>;

/** Takes a task's products from the cache, unless that could undo someone's work. */
export function restoreStep({ owners, git, emit }: Tools): Restore {
  return async (task, outputs, cache) => {
    const { state } = task;
    const hit = await cache.find();
    if (!hit) return undefined;
    const writer = state.expectedProducts ? "copy" : "command";
    const obstacle = sourceInTheWay(hit.entry, task, outputs, writer, git);
    if (obstacle) {
      state.project.logger.info("Not restored from the cache, because that would change the source %s.", obstacle);
      return undefined;
    }
    state.project.logger.info("Found in the %s cache, so it does not run.", hit.place);
    if (!task.observing) discardBuildInfo(state, sweptRootsOf(task.outputs), owners);
    install(hit.entry, task, outputs, writer, git);

    const { log, standingWarnings = [] } = hit.entry.manifest;
    for (const event of log)
      emit({ ...event, task: state.id, replayed: true, ...(event.type === "log" && { revealsSecrets: false }) });
    const warned = log.some((event) => event.type === "log" && event.level === "warn");
    return [
      {
        reads: hit.reads,
        copied: [],
        log,
        warned,
        standingWarnings,
        reuse: undefined,
        hasNoSource: false,
        failure: undefined,
        startedAt: Date.now(),
        trace: undefined,
      },
      {
        products: installedProducts(outputs.journal),
        status: "succeeded",
        strangers: [],
        changedInputs: [],
        hasConsumed: false,
        bystanders: task.earlier?.bystanders,
        seen: hit.seen,
        observation: task.observing && {
          mode: task.observing,
          problem: undefined,
          toolState: task.earlier?.observation?.toolState ?? [],
        },
      },
    ];
  };
}

function sourceInTheWay(
  { manifest }: Entry,
  { state, fingerprint, observing }: Examined,
  outputs: TaskOutputs,
  writer: Writer,
  git: Git,
): string | undefined {
  const paths = manifest.items.map((item) => absolutePath(state.project.dir, item.path));
  // By inode, since a link may lead from the outputs to the inputs.
  const inputs = memoize(() => new Set(Array.from(fingerprint.inputs, ([, { ino }]) => ino)));
  const present = new Map(outputs.look(paths).map((file) => [file.path, file]));
  const facts = git.factsAbout(() => present.keys());
  return manifest.items.find((item, index) => {
    const file = present.get(paths[index] ?? "");
    const content =
      item.type === "file"
        ? fileContent(item.mode, item.hash)
        : item.type === "link"
          ? linkContent(item.target)
          : FOLDER;
    if (file?.content === content || file?.content === FOLDER) return false;
    if (!file) return item.isSource === true;
    // Nobody has said that this is an output, and the command might have left it alone.
    if (item.isSource || (observing && !file.claim)) return true;
    return inputs().has(lstatOptional(file.path)?.ino ?? -1) || !yieldsToRestore(file, writer, facts);
  })?.path;
}

function install(entry: Entry, task: Examined, outputs: TaskOutputs, writer: Writer, git: Git): void {
  const { dir } = task.state.project;
  const wanted = new Set(entry.manifest.items.map((item) => absolutePath(dir, item.path)));
  const unwanted = outputs.look([...outputs.journal.products.keys()].filter((file) => !wanted.has(file)));
  const facts = git.factsAbout(() => unwanted.map((file) => file.path));
  const leaving = unwanted.filter(
    (file) => writer === "copy" || fateBeforeRun(file, isCleared(task, file, facts), facts).removes,
  );

  const batch = outputs.beginBatch(path.dirname([...wanted][0] ?? path.join(dir, "none")), writer, wanted.size === 1);
  try {
    batch.remove(leaving.map((file) => file.path).filter((file) => outputs.mayRemove(file)));
    for (const [item, bytes] of entry.contents()) {
      const file = absolutePath(dir, item.path);
      if (item.type === "file") batch.addFile(file, item.mode & 0o777, bytes, item.hash);
      else if (item.type === "link") batch.addLink(file, item.target);
      else batch.addFolder(file);
    }
    batch.commit();
  } finally {
    batch.discard();
  }
  createOutputFolders(task.outputs.filter(({ kind }) => kind === "dir"));
}
