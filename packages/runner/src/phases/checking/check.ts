import { isUtf8 } from "node:buffer";
import { parseReadKey, type Reads } from "../../model/properties/reads.ts";
import { inScope } from "../../model/scope.ts";
import type { TaskContext } from "../../model/task/context.ts";
import type { TaskState } from "../../model/task/state.ts";
import type { TaskRecord } from "../../storage/history/record.ts";
import { BuildError, ContextError, throwAll, UsageError } from "../../support/errors.ts";
import { displayPath } from "../../support/paths.ts";
import { abridge, plural } from "../../support/text.ts";
import { listSources } from "../../system/files/query.ts";
import { changesBetween, revisit } from "../../system/files/snapshot.ts";
import { configurersOf } from "../configuration/scripts.ts";
import type { ExecutionContext } from "../execution/context.ts";
import { resolveInputs } from "../execution/fingerprint/inputs.ts";
import { addressOf, type Results } from "../execution/results.ts";
import { onlyGathers } from "../planning/plan.ts";
import { ComparingBatch, type Difference } from "./comparing-batch.ts";
import { maskedDiff, type SecretUse } from "./masked-diff.ts";

/** `--check`: compares what the plan's copies and generators would write with what is on disk. It runs and writes nothing. */
export async function checkPlan({ plan, history, results, supervision }: ExecutionContext): Promise<void> {
  const signal = supervision.interrupt;
  const isCheckable = (state: TaskState): boolean => state.isWrittenByTsbuild && state.kind !== "archive";
  const states = plan.map(({ state }) => state);
  const checked = states.filter(isCheckable);
  if (!checked[0]) {
    throw new UsageError("--check found no Copy, Sync or Generate task among these tasks.", {
      remedy: "Name a task that is one of those, or depends on one.",
    });
  }
  const { host, logger } = checked[0].project.build;
  const others = states.filter((state) => !isCheckable(state) && !onlyGathers(state)).map(({ id }) => id);
  if (others.length > 0) logger.lifecycle("--check does not run %s.", abridge(others));

  const failures: unknown[] = [];
  for (const state of checked) {
    signal.throwIfAborted();
    host.emit({ type: "task-started", task: state.id, isService: false });
    const outcome = await checkTask(state, history.load(addressOf(state)), results, signal).catch((error) => {
      failures.push(new ContextError(`Task '${state.id}' failed.`, error));
      return "FAILED" as const;
    });
    host.emit({ type: "task-finished", task: state.id, outcome, reasons: [] });
  }
  throwAll(failures);
}

async function checkTask(
  state: TaskState,
  record: TaskRecord | undefined,
  results: Results,
  signal: AbortSignal,
): Promise<"SKIPPED" | "UP_TO_DATE"> {
  const { logger, rootDir } = state.project;
  const reads: Reads = new Map();
  const batch = new ComparingBatch();
  state.runtime = { forwardedArgs: [], outputsOf: (task) => results.outputsOf(task), listSources };
  state.effects = {
    files: {
      beginBatch: () => batch,
      outputFilesOtherThan: (files) => [...(record?.outputFiles.keys() ?? [])].filter((file) => !files.has(file)),
      reuse: () => false,
      warnWhileUnchanged: (warning) => logger.warn("%s", warning),
      reportNoSource() {},
    },
  };

  return inScope({ task: state, reads, fail: (error) => logger.error(error) }, async () => {
    if (!state.flags.enabled || !state.conditions.every((holds) => holds(state.task))) return "SKIPPED";
    resolveInputs(state, rootDir);
    if (state.scriptCode.actions) logger.lifecycle("--check does not run the actions that a script gave this task.");
    await state.builtInAction({ signal } as TaskContext);
    if (batch.differences.length === 0) return "UP_TO_DATE";
    const use = secretUseOf(state, reads, record);
    for (const difference of batch.differences) logger.quiet("%s", describe(difference, use, rootDir));
    throw new BuildError(`${plural(batch.differences.length, "file is", "files are")} not as the task would write.`, {
      remedy: "Run it without --check to bring the files up to date.",
    });
  });
}

function secretUseOf(state: TaskState, actionReads: Reads, record: TaskRecord | undefined): SecretUse {
  const { secrets } = state.project.build.host;
  const reads = [actionReads, state.reads, ...configurersOf(state.project).map(({ outsideReads }) => outsideReads)];
  const values = reads
    .flatMap((each) => [...each])
    .flatMap(([key, value]) => (value !== undefined && secrets.isSecret(parseReadKey(key).name, value) ? value : []));
  // Nothing says what a script's code once put on a line, nor what a template did before it was edited.
  const isLayoutUnchanged =
    !state.runsScriptCode && (!record || changesBetween(record.inputs, revisit(record.inputs)).length === 0);
  const hadSecrets = values.length > 0 || record?.holdsSecret === true || state.inputTasks.length > 0;
  return { secrets, values, oldSecrets: !hadSecrets ? "none" : isLayoutUnchanged ? "on the same lines" : "anywhere" };
}

function describe({ file, summary, contents }: Difference, use: SecretUse, rootDir: string): string {
  const isText = contents?.every((bytes) => isUtf8(bytes) && !bytes.includes(0));
  const hunks = contents && isText ? maskedDiff(contents[0].toString(), contents[1].toString(), use) : undefined;
  return [`${displayPath(rootDir, file)} ${summary}${hunks?.length ? ":" : "."}`, ...(hunks ?? [])].join("\n");
}
