import fs from "node:fs";
import type { Observation } from "../../../storage/history/record.ts";
import { hashOf } from "../../../support/hash.ts";
import { displayPath, isWithin } from "../../../support/paths.ts";
import type { FileState } from "../../../system/files/snapshot.ts";
import type { Git } from "../../../system/git-facts.ts";
import type { ProjectSources } from "../fingerprint/project-sources.ts";
import { interpretPackage, packageValues, scanPackage } from "../observation/by-package.ts";
import type { Findings } from "../observation/findings.ts";
import type { Observer } from "../observation/observer.ts";
import { isToolState } from "../observation/scratch.ts";
import { changedDuringRun, interpretTrace } from "../observation/traced-run.ts";
import type { Owners } from "../outputs/owners.ts";
import { standingAfterRun } from "../outputs/ownership.ts";
import type { TaskOutputs } from "../outputs/task-outputs.ts";
import type { Cleared } from "./clear.ts";
import { type Collected, isWritten, productOf } from "./collect.ts";
import { doubtDropped } from "./doubts.ts";
import type { Examined } from "./fingerprint.ts";
import type { Work } from "./run.ts";

interface Tools {
  rootDir: string;
  observer: Observer;
  sources: ProjectSources;
  owners: Owners;
  git: Git;
}

type Observe = (task: Examined, outputs: TaskOutputs, cleared: Cleared, work: Work, declared: Collected) => Collected;

/** Adds what an observed run was seen to read and write to what was collected from its declared outputs. */
export function observeStep({ rootDir, observer, sources, owners, git }: Tools): Observe {
  const { disk } = observer;
  const show = (file: string): string => displayPath(rootDir, file);

  function findingsOf({ state }: Examined, { before }: Cleared, { trace }: Work, { products }: Collected): Findings {
    const { project, id } = state;
    if (trace) {
      const bounds = {
        isInBuild: (file: string) => observer.isInBuild(project, file),
        top: git.topOf(rootDir) ?? rootDir,
      };
      return interpretTrace(trace, bounds, observer.places, disk);
    }
    return interpretPackage(
      {
        project,
        files: scanPackage(project, observer.places).filter(({ path }) => !products.has(path)),
        wasThere: (file) => before.has(file),
        isWritten: (file) => isWritten(file, before.get(file.path)),
        isAnothers: (file) => owners.isAnothers(id, file),
        isSettled: (file) => owners.isSettled(file),
      },
      git,
    );
  }

  /** Which of its inputs differs from before the run, if any does. */
  function changedInput(task: Examined, { products, changedInputs }: Collected): string | undefined {
    const change = changedInputs.find(({ path }) => !products.has(path));
    if (change || task.observing === "trace") return change && show(change.path);
    return packageValues(task.state.project, sources).find(
      ([label, digest]) => task.fingerprint.values[label] !== hashOf(digest),
    )?.[0];
  }

  return (task, outputs, cleared, work, declared) => {
    const { node, state, earlier, fingerprint, observing: mode } = task;
    if (!mode) return declared;
    const { journal } = outputs;
    const { products } = declared;
    const { written, rewritten, questions, problems } = findingsOf(task, cleared, work, declared);
    const toolState = new Set(earlier?.observation?.toolState);
    const contentNow = (path: string): string | undefined => {
      const stats = disk.statsOf(path);
      return stats && disk.stateOf(path, stats, undefined).content;
    };
    const isAsOwnerLeftIt = (path: string): boolean =>
      owners.isAnothers(state.id, path) &&
      owners.claimMatching({ path, content: contentNow(path) ?? "" }) !== undefined;

    for (const { path, stats, wasThere } of written) {
      if (cleared.borrowed.includes(path) || products.has(path) || fingerprint.inputs.has(path)) continue;
      if (wasThere && !stats.isDirectory() && owners.isAnothers(state.id, path)) rewritten.push(path);
      else {
        const standing = standingAfterRun({
          path,
          wasThere,
          wasWritten: true,
          claim: journal.claimOn(path),
          mayBeSkipped: false,
        });
        journal.sources[standing === "source" ? "add" : "delete"](path);
        if (!wasThere) journal.modesSet.add(path);
        products.set(path, productOf(path, stats, undefined));
      }
    }
    for (const path of cleared.borrowed) {
      fs.rmSync(path, { force: true });
      outputs.disposal.putBack(path);
    }
    for (const path of rewritten) {
      if (work.trace) questions.set(path, "path");
      // Some tools write a file back even when they have changed nothing.
      if (isAsOwnerLeftIt(path) || (contentNow(path) ?? "") === fingerprint.seen?.get(path)?.content) continue;
      if (isToolState(path)) toolState.add(path);
      const owner = owners.ownersOf(path).find((each) => each !== state.id);
      problems.push(
        owner
          ? `it changed ${show(path)}, which is a product of ${owner}`
          : `it changed ${show(path)}, which is ${work.trace ? "also its input" : "not ignored by git"}`,
      );
    }
    for (const path of questions.keys()) {
      if (products.has(path) || cleared.borrowed.includes(path)) questions.delete(path);
      else if (
        work.trace &&
        isToolState(path) &&
        isWithin(state.project.dir, path) &&
        !toolState.has(path) &&
        contentNow(path) &&
        !owners.isAnothers(state.id, path)
      ) {
        toolState.add(path);
        problems.push(`it trusted ${show(path)}, which the next run will do without`);
      }
    }

    const unwritten = earlier?.rewritten.filter((file) => !products.has(file) && !rewritten.includes(file));
    doubtDropped(task, work, outputs, unwritten ?? [], git, rootDir);

    const own = new Set([...products.keys()].filter((file) => !journal.sources.has(file)));
    const view = observer.viewFor(node, own, () => questions.keys());
    const seen = new Map<string, FileState>();
    for (const [path, question] of questions)
      seen.set(path, view.answer(question, path, question === "path" ? fingerprint.seen?.get(path) : undefined));
    const moved = work.trace && changedDuringRun(work.trace, seen, work.startedAt, view, disk);
    const changed = moved ? show(moved) : changedInput(task, declared);
    if (changed) problems.push(`${changed} changed while it ran`);

    const problem = work.failure ? "it failed" : problems[0];
    if (problem && !work.failure) state.project.logger.info("Not recorded as a success, because %s.", problem);
    const observation: Observation = { mode, problem, toolState: [...toolState] };
    return {
      products,
      status: work.failure ? "unfinished" : problem ? "unstable" : "succeeded",
      strangers: [],
      changedInputs: declared.changedInputs,
      hasConsumed: declared.hasConsumed || rewritten.some((path) => !disk.statsOf(path)),
      bystanders: declared.bystanders,
      observation,
      seen,
    };
  };
}
