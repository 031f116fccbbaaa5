import type { Project } from "../../../../api.ts";
import type { WorkspacePackage } from "../manifest.ts";
import type { FanOut, ScriptSet } from "./fan-out.ts";
import type { Launcher, Step } from "./launcher.ts";

/** What a root script that fans out does around the packages' tasks. */
export interface SplitScript {
  name: string;
  before: readonly Step[];
  after: readonly Step[];
  /** The paths of the packages' tasks. */
  inner(): string[];
  root: WorkspacePackage;
  launcher: Launcher;
}

export function canSplit(name: string, { isTooComplex, after }: FanOut, set: ScriptSet, isService: boolean): boolean {
  const isTaken = set.scripts.has(`before:${name}`) || set.scripts.has(`after:${name}`);
  return set.isRoot && !isTooComplex && !isTaken && !(isService && after.length > 0);
}

/** Adds `before:<name>` and `after:<name>`, and a task of the script's own name through which they are selected. */
export function registerBeforeAndAfter(
  project: Project,
  { name, before, after, inner, root, launcher }: SplitScript,
): void {
  const part = (taskName: string, steps: readonly Step[], earlier: () => string[]): string[] => {
    if (steps.length === 0) return [];
    project.tasks.register(taskName, (task) => {
      task.description = steps.map(({ line }) => line).join(" && ");
      task.enabled = !launcher.isRunning(root, taskName);
      task.mustRunAfter(...earlier());
      for (const step of steps) task.doLast(launcher.action(task, root, step));
    });
    return [taskName];
  };
  const first = part(`before:${name}`, before, () => []);
  const last = part(`after:${name}`, after, () => [...first, ...inner()]);

  // The root's build.ts may have a task of this name.
  project.afterEvaluate(({ tasks, declarations: { workspace: hints } }) => {
    if (!tasks.has(name)) {
      tasks.register(name, (task) => {
        task.group = "scripts";
        task.description = "What the script does around the packages' own.";
      });
      hints.wrapperTasks = new Set([...(hints.wrapperTasks ?? []), name]);
    }
    tasks.named(name, (task) => task.dependsOn(...first, ...last));
  });
}
