// What the record of an observed run says beside its files, and what the user is told if the run does not count.
import path from "node:path";
import type { Observation } from "../../../storage/history/record.ts";
import type { Findings } from "../observation/findings.ts";
import { isInUsualOutput } from "../observation/package-scan.ts";
import { isToolState } from "../observation/scratch-paths.ts";
import { findDeletedCache, identifyCaches } from "../observation/tool-caches.ts";
import { hasSameValues } from "../steps/reasons.ts";
import type { BeforeRun, ColdRerun, Collected, TaskRun, Work } from "../strategy.ts";
import { FAILED_WARM } from "./warm-run.ts";

const REMEDIES: [problem: RegExp, remedy: string][] = [
  [/not ignored by git/, "If that file is generated, add it to .gitignore."],
  [
    /also its input/,
    "If that file is a tool's state, delete it once. Otherwise have the command write to another file.",
  ],
  [/an output file of/, "Give each task output files of its own."],
  [/outside the build/, "Have the command write inside the checkout, or in the temporary folder."],
  [/changed while it ran/, "Make the task that writes it a dependency of this one, or stop whatever else writes it."],
  [/left a process running/, "Switch off the tool's daemon, or have the command wait for it."],
  [/named pipe/, "Pass its values as environment variables instead."],
];

interface Outcome {
  before: BeforeRun;
  work: Work;
  findings: Findings;
  outputFiles: Collected["outputFiles"];
  coldRerun?: ColdRerun | undefined;
  toolState: string[];
  keepsOutputs?: boolean;
  sharedFiles: ReadonlySet<string>;
}

export function describeRun(task: TaskRun, outcome: Outcome): Observation {
  const { state, strategy, earlier } = task;
  const { before, work, findings, coldRerun, toolState, keepsOutputs } = outcome;
  const last = earlier?.observation;
  const problem = coldRerun?.reason ?? (work.failure ? "it failed" : findings.problems[0]);
  const usedState = before.warmWith
    ? toolState.filter((file) => isToolState(file) && !isInUsualOutput(state.project, file))
    : [];
  const inherited = before.warmWith ? (last?.caches ?? []).map(([each]) => each) : [];
  return {
    mode: strategy.mode ?? "package",
    problem,
    wasReported:
      problem === undefined || coldRerun ? undefined : work.failure ? last?.wasReported : reportProblem(task, problem),
    toolState,
    startsCold: coldRerun ? coldRerun.isLasting || last?.startsCold : staysCold(task, outcome),
    keepsOutputs,
    sharedFiles: [...outcome.sharedFiles],
    caches: identifyCaches(new Set([...findings.caches, ...(before.caches ?? []), ...usedState, ...inherited])),
    lapsedAt: findDeletedCache(last) ? work.startedAt : last?.lapsedAt,
  };
}

/** A task gets another try at running warm when its command changes, or it writes a new kind of file, such as a state file. */
function staysCold({ earlier, fingerprint }: TaskRun, { work, outputFiles }: Outcome): boolean {
  if (!earlier?.observation?.startsCold || !hasSameValues(earlier, fingerprint)) return false;
  // It has failed cold too, so running warm was not the cause.
  if (earlier.observation.problem === FAILED_WARM) return !work.failure;
  const kinds = new Set(Array.from(earlier.outputFiles.keys(), (file) => path.extname(file)));
  return [...outputFiles.keys()].every((file) => kinds.has(path.extname(file)));
}

/** Once is normal, as for a formatter. The second time in a row, the user is told, and true is returned from then on. */
function reportProblem({ state, earlier }: TaskRun, problem: string): boolean {
  const { logger } = state.project;
  logger.info("Not recorded as a success, because %s.", problem);
  const isRepeated = earlier?.status === "unstable" && earlier.observation?.wasReported !== undefined;
  if (isRepeated && !earlier.observation?.wasReported) {
    const remedy =
      REMEDIES.find(([pattern]) => pattern.test(problem))?.[1] ?? "If it should run every time, stop observing it.";
    logger.lifecycle("Task '%s' runs every time, because %s. %s", state.id, problem, remedy);
  }
  return isRepeated || earlier?.observation?.wasReported === true;
}
