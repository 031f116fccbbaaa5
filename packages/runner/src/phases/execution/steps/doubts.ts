// Warnings for signs that a task's outputs are not what the user thinks.
import { displayPath } from "../../../support/paths.ts";
import { abridge } from "../../../support/text.ts";
import type { Git } from "../../../system/git-facts.ts";
import type { TaskOutputs } from "../outputs/task-outputs.ts";
import type { Examined } from "./fingerprint.ts";
import type { Work } from "./run.ts";

export function doubtOutputs(
  task: Examined,
  work: Work,
  { hasFiles, bystanders }: { hasFiles: boolean; bystanders: readonly string[] },
  rootDir: string,
): void {
  const { state, outputs } = task;
  if (work.failure && bystanders.length > 0) {
    const remedy = "If it reads them, declare them as inputs.";
    warn(
      task,
      work,
      `ran without ${show(bystanders, rootDir)}, which lie among its outputs and are back now. ${remedy}`,
    );
  } else if (!hasFiles && outputs.length > 0 && !state.observed && mayWriteAnything(task, work)) {
    const roots = outputs.map(({ query }) => query.root);
    const remedy = "Declare what it does write, or it will be skipped wrongly.";
    warn(task, work, `wrote nothing to its outputs (${show(roots, rootDir)}). ${remedy}`);
  }
}

/** `unwritten` are files that this run did not write. Those that were there before its first run are not removed for it. */
export function doubtDropped(
  task: Examined,
  work: Work,
  outputs: TaskOutputs,
  unwritten: readonly string[],
  git: Git,
  rootDir: string,
): void {
  if (!mayWriteAnything(task, work)) return;
  const rewritten = new Set(task.earlier?.rewritten);
  const dropped = outputs
    .look(unwritten.filter((file) => rewritten.has(file)))
    .flatMap(({ path, content, claim }) => (claim?.content === content ? path : []));
  const facts = git.factsAbout(() => dropped);
  const left = dropped.filter((file) => !facts.isTracked(file));
  const remedy = "Only files that it created are removed for it, so delete any that are left over.";
  if (left.length > 0) warn(task, work, `no longer writes ${show(left, rootDir)}. ${remedy}`);
}

function mayWriteAnything({ state }: Examined, { failure }: Work): boolean {
  return !failure && !state.expectedProducts && (state.runsCommands || state.hasScriptedActions);
}

function show(files: readonly string[], rootDir: string): string {
  return abridge(files.map((file) => displayPath(rootDir, file)));
}

function warn({ state }: Examined, work: Work, clause: string): void {
  const text = `Task '${state.id}' ${clause}`;
  state.project.logger.warn("%s", text);
  work.log.push({ type: "log", level: "warn", text });
  work.warned = true;
}
