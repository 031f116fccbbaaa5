import type { Project } from "../../model/project/project.ts";
import type { PropertyOwner } from "../../model/properties/property-owner.ts";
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
