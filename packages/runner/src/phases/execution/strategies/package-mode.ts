import type { Project } from "../../../model/project/project.ts";
import { hashOf } from "../../../support/hash.ts";
import { isWithin } from "../../../support/paths.ts";
import {
  cacheFoldersOf,
  gitStateOf,
  interpretPackage,
  isInUsualOutput,
  packageInputs,
  packageValues,
  scanPackage,
} from "../observation/package-scan.ts";
import { collectOutputs, isWritten } from "../outputs/after-run.ts";
import { isInSweptFolder } from "../outputs/before-run.ts";
import { compileOutputs, scanOutputs } from "../outputs/declared-outputs.ts";
import { runActions } from "../steps/run-actions.ts";
import type { Strategy } from "../strategy.ts";
import { observedStrategy, prepareObservedRun, takeObservedFingerprint } from "./observed.ts";
import { collectObserved } from "./observed-outputs.ts";
import { tracedStrategy } from "./traced.ts";
import { judgeByFiles, type Verdict } from "./warm-run.ts";

/**
 * For an observed task where there is no tracer. Its inputs are the files of its project that git does not ignore, and
 * those of the projects that it depends on. Its outputs are the ignored files in its project that change while it runs.
 */
export const packageModeStrategy: Strategy = {
  ...observedStrategy,
  mode: "package",
  lockfileUse: () => "part",
  // Checking a trace needs no tracer, and a traced result is the more precise one.
  alsoRestoresFrom: tracedStrategy,
  findInputFiles: (task) =>
    observedStrategy.findInputFiles(task).concat(packageInputs(task.state.project, task.context.projectSources)),
  fingerprint: (task) =>
    takeObservedFingerprint(task, "package", [
      ...task.upstream,
      ...packageValues(task.state.project, task.context.projectSources),
    ]),

  removesBeforeRun: (task, file, git) =>
    observedStrategy.removesBeforeRun(task, file, git) &&
    (isInSweptFolder(task, file.path) || !file.ownership?.isSource || isInUsualOutput(task.state.project, file.path)),
  prepareRun(task, willStore) {
    const { project } = task.state;
    const { observer, git } = task.context;
    const before = prepareObservedRun(task, willStore, () => scanPackage(project, observer.places, git));
    return { ...before, caches: cacheFoldersOf(project) };
  },
  runActions(task, options) {
    task.state.project.logger.info("Observed in package mode, because %s.", task.context.observer.modes.whyPackageMode);
    return runActions(task, options);
  },
  collectOutputs(task, before, work) {
    const { project, id } = task.state;
    const { observer, owners, git, projectSources } = task.context;
    const declared = collectOutputs(task, before, work, scanOutputs(task.outputs));
    const isDeclared = compileOutputs(task.outputs);
    const findings = interpretPackage(
      {
        project,
        files: scanPackage(project, observer.places, git),
        upstreamFiles: [...upstreamOf(project)].flatMap((each) => scanPackage(each, observer.places, git)),
        own: before.warmWith ?? new Set(),
        wasThere: (file) => before.files.has(file),
        isWritten: (file) => isWritten(file, before),
        isDeclaredOutput: (file) => declared.outputFiles.has(file) && isDeclared(file),
        isAnothers: (file) => owners.isAnothers(id, file),
        isSettled: (file) => owners.isSettled(file),
      },
      observer.places,
      git,
    );
    const callsGit = work.commands?.some((line) => /(?:^|[\s;&|(`])git\s/.test(line));
    for (const [path, probe] of callsGit ? gitStateOf(project) : []) findings.probes.set(path, probe);
    const judge = (untouched: readonly string[]): Verdict => judgeByFiles(task, before, work, findings, untouched);
    const findChangedInput = (): string | undefined =>
      packageValues(project, projectSources).find(
        ([label, digest]) => task.fingerprint.values[label] !== hashOf(digest),
      )?.[0];
    return collectObserved(task, { before, work, declared, findings, judge, findChangedInput });
  },

  sourcesAmong(task, record) {
    const sources = new Set(observedStrategy.sourcesAmong(task, record));
    return record.rewritten.filter((file) => sources.has(file) || !isInUsualOutput(task.state.project, file));
  },
  restoresOnlyIgnoredFiles: ({ outputs }) => outputs.length === 0,
};

/** The projects that this one depends on, directly or not, except any that it lies in. */
function upstreamOf(project: Project): Project[] {
  const reached = new Set(project.declarations.upstream);
  for (const { declarations } of reached) for (const each of declarations.upstream ?? []) reached.add(each);
  return [...reached].filter(({ dir }) => !isWithin(dir, project.dir));
}
