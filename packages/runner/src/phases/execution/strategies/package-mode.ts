import { hashOf } from "../../../support/hash.ts";
import {
  interpretPackage,
  isInUsualOutput,
  packageInputs,
  packageValues,
  scanPackage,
} from "../observation/package-scan.ts";
import { collectOutputs, isWritten } from "../outputs/after-run.ts";
import { isInSweptFolder } from "../outputs/before-run.ts";
import { scanOutputs } from "../outputs/declared-outputs.ts";
import { runActions } from "../steps/run-actions.ts";
import type { Strategy } from "../strategy.ts";
import { collectObserved, observedStrategy, prepareObservedRun, takeObservedFingerprint } from "./observed.ts";

/**
 * For an observed task where there is no tracer. Its inputs are the files of its project that git does not ignore, and
 * those of the projects that it depends on. Its outputs are the ignored files in its project that change while it runs.
 */
export const packageModeStrategy: Strategy = {
  ...observedStrategy,
  mode: "package",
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
  prepareRun: (task, willStore) =>
    prepareObservedRun(task, willStore, () => scanPackage(task.state.project, task.context.observer.places)),
  runActions(task, options) {
    task.state.project.logger.info("Observed in package mode, because %s.", task.context.observer.modes.whyPackageMode);
    return runActions(task, options);
  },
  collectOutputs(task, before, work) {
    const { project, id } = task.state;
    const { observer, owners, git, projectSources } = task.context;
    const declared = collectOutputs(task, before, work, scanOutputs(task.outputs));
    const findings = interpretPackage(
      {
        project,
        files: scanPackage(project, observer.places).filter(({ path }) => !declared.outputFiles.has(path)),
        wasThere: (file) => before.files.has(file),
        isWritten: (file) => isWritten(file, before),
        isAnothers: (file) => owners.isAnothers(id, file),
        isSettled: (file) => owners.isSettled(file),
      },
      git,
    );
    const findChangedInput = (): string | undefined =>
      packageValues(project, projectSources).find(
        ([label, digest]) => task.fingerprint.values[label] !== hashOf(digest),
      )?.[0];
    return collectObserved(task, { mode: "package", before, work, declared, findings, findChangedInput });
  },

  sourcesAmong(task, record) {
    const sources = new Set(observedStrategy.sourcesAmong(task, record));
    return record.rewritten.filter((file) => sources.has(file) || !isInUsualOutput(task.state.project, file));
  },
  restoresOnlyIgnoredFiles: ({ outputs }) => outputs.length === 0,
};
