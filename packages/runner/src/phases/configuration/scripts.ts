import type { Project } from "../../model/project/project.ts";
import type { PropertyOwner } from "../../model/properties/property-owner.ts";
import type { TaskState } from "../../model/task/state.ts";
import type { ScriptLoader } from "../../scripts/script-loader.ts";
import type { ScriptInputs } from "../../scripts/tracking/input-tracker.ts";
import { ancestorsOf } from "./configurator.ts";

/** Whatever can have configured a project: the settings, its ancestors and itself. */
export function configurersOf(project: Project): PropertyOwner[] {
  return [project.build.settings, ...ancestorsOf(project), project];
}

/** The init, settings and build scripts that can have configured a project. */
export function scriptsOf(project: Project): string[] {
  return [
    ...project.build.settings.scripts,
    ...[...ancestorsOf(project), project].flatMap(({ declarations }) => declarations.script ?? []),
  ];
}

/** The files, variables and commands that a task's scripts used while they were loaded and while they configured it. */
export function scriptInputsOf({ project, reads }: TaskState, loader: ScriptLoader | undefined): ScriptInputs[] {
  if (!loader) return [];
  const modules = loader.filesBehind(scriptsOf(project));
  const owners = [...modules, ...configurersOf(project).map(({ outsideReads }) => outsideReads), reads];
  return owners.flatMap((owner) => loader.inputs.inputsOf(owner) ?? []);
}
