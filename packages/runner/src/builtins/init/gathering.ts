import { qualifiedName } from "../../model/task/task-patterns.ts";
import { isScriptName } from "../plugins/workspace/scripts/register.ts";
import type { Workspace } from "../plugins/workspace/workspace.ts";
import type { FoundScript } from "./scripts.ts";
import type { RunnerConfig } from "./task-config.ts";
import { TaskDependencies } from "./task-dependencies.ts";

/** The configured tasks that are no package's script and only gather others, as if each package had such a script. */
export function findGathering(
  workspace: Workspace,
  runner: RunnerConfig,
  tasks: readonly FoundScript[],
): FoundScript[] {
  const { root, members } = workspace;
  const dependencies = new TaskDependencies(workspace, runner, tasks);
  const nameOf = (key: string): string => key.replace(/^[^#]*#/, "");
  const gathering = [...new Set(runner.taskKeys.map(nameOf))].filter(isScriptName).flatMap((name) => {
    if (members.some((own) => dependencies.has(own, name))) return [];
    const standIns = [root, ...members]
      .filter((own) => !dependencies.has(own, name))
      .map((own): FoundScript => {
        const id = qualifiedName({ path: own.projectPath, alias: own.manifest.name }, name);
        return { own, name, id, lines: [], treatment: "task", isHook: false, config: runner.configOf(own, name) };
      });
    const gathers = standIns.some(
      ({ own, config }) => dependencies.translate(config?.dependsOn ?? [], [own]).length > 0,
    );
    return gathers ? standIns : [];
  });
  const known = new Set([...tasks, ...gathering].flatMap(({ name, id }) => [name, id]));
  for (const key of runner.taskKeys) if (!known.has(key)) runner.lost.add(`the task '${key}': there is no such script`);
  return gathering;
}
