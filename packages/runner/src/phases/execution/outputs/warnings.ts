// Warnings for signs that a task's outputs are not what the user thinks.
import { displayPath } from "../../../support/paths.ts";
import { abridge } from "../../../support/text.ts";
import { isToolState } from "../observation/scratch-paths.ts";
import type { Collected, TaskRun, Work } from "../strategy.ts";

export function warnOfHiddenFiles(task: TaskRun, work: Work, files: readonly string[]): void {
  const remedy = "If it reads them, declare them as inputs.";
  if (work.failure && files.length > 0)
    warn(task, work, `ran without ${show(task, files)}, which lie among its outputs and are back now. ${remedy}`);
}

export function warnOfEmptyOutputs(task: TaskRun, work: Work, { outputFiles, unwritten }: Collected): void {
  const roots = task.outputs.map(({ query }) => query.root);
  const remedy = "Declare what it does write, or it will be skipped wrongly.";
  if (roots.length > 0 && outputFiles.size + unwritten.length === 0 && mayWriteAnything(task, work))
    warn(task, work, `wrote nothing to its outputs (${show(task, roots)}). ${remedy}`);
}

/** A file that was there before the task's first run is never removed for it, so it stays when the task stops writing it. */
export function warnOfLeftovers(task: TaskRun, work: Work, unwritten: readonly string[]): void {
  if (!mayWriteAnything(task, work)) return;
  const rewritten = new Set(task.earlier?.rewritten);
  const dropped = task
    .outputManager()
    .look(unwritten.filter((file) => rewritten.has(file)))
    .flatMap(({ path, content, ownership }) => (ownership?.content === content ? path : []));
  const git = task.context.git.statusOf(() => dropped);
  const left = dropped.filter((file) => !git.isTracked(file));
  const remedy = "Only files that it created are removed for it, so delete any that are left over.";
  if (left.length > 0) warn(task, work, `no longer writes ${show(task, left)}. ${remedy}`);
}

/** A person edits a file or two. A command that was run by hand writes all its outputs again, or its state too. */
export function wasRunByHand({ state, earlier, fingerprint }: TaskRun): boolean {
  if (!state.runsCommands || !earlier) return false;
  const rewritten = [...fingerprint.outputFiles].filter(
    ([file, { mtimeMs }]) => mtimeMs !== earlier.outputFiles.get(file)?.mtimeMs,
  );
  const hasSameContent = rewritten.some(([file, { content }]) => content === earlier.outputFiles.get(file)?.content);
  const isMost = rewritten.length >= 2 && rewritten.length >= fingerprint.outputFiles.size / 2;
  return (isMost && hasSameContent) || rewritten.some(([file]) => isToolState(file));
}

function mayWriteAnything({ state }: TaskRun, { failure }: Work): boolean {
  return !failure && (state.runsCommands || state.scriptCode.actions);
}

function show({ context }: TaskRun, files: readonly string[]): string {
  return abridge(files.map((file) => displayPath(context.rootDir, file)));
}

function warn({ state }: TaskRun, work: Work, clause: string): void {
  const text = `Task '${state.id}' ${clause}`;
  state.project.logger.warn("%s", text);
  work.log.push({ type: "log", level: "warn", text });
  work.warned = true;
}
