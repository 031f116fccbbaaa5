import { BuildError } from "../support/errors.ts";
import type { Project } from "./project/project.ts";
import { describeValue } from "./scope.ts";
import type { Build } from "./settings/build.ts";
import type { Settings } from "./settings/settings.ts";

/** The default export of `settings.ts` and of an init script. */
export interface SettingsScript {
  readonly kind: "settings";
  readonly configure: (settings: Settings) => unknown;
}

/** The default export of `build.ts`. */
export interface BuildScript {
  readonly kind: "build";
  readonly configure: (project: Project) => unknown;
}

/** Reusable build logic. Both hooks are synchronous. */
export interface Plugin<Extension = unknown> {
  /** Names it in messages. A plugin is applied to a project once, however often this id is. */
  readonly id: string;
  /** Runs when it is applied to the settings. */
  settings?(settings: Settings): void;
  /** Runs for each project that it is applied to. What it returns is its extension, which `project.apply` returns. */
  project?(project: Project): Extension;
}

/** Declares which projects a build has. Default-export the result from `settings.ts`. `configure` may be async. */
export function defineSettings(configure: (settings: Settings) => unknown): SettingsScript {
  return { kind: "settings", configure };
}

/** Declares a project's tasks. Default-export the result from `build.ts`. `configure` may be async. */
export function defineBuild(configure: (project: Project) => unknown): BuildScript {
  return { kind: "build", configure };
}

/** Declares a plugin, for `settings.apply` or `project.apply`. */
export function definePlugin<Extension = void>(plugin: Plugin<Extension>): Plugin<Extension> {
  assertPlugin(plugin);
  return plugin;
}

/** @internal */
export function assertPlugin(plugin: Plugin): void {
  const remedy = 'Make one with definePlugin({ id: "name", project(project) { … } }), and check how it is imported.';
  if (typeof plugin?.id !== "string" || plugin.id === "") {
    throw new BuildError(`Expected a plugin with an id, but got ${describeValue(plugin)}.`, { remedy });
  }
  if (typeof plugin.settings !== "function" && typeof plugin.project !== "function") {
    throw new BuildError(`Plugin '${plugin.id}' has neither a settings() nor a project() hook.`, { remedy });
  }
}

/** @internal An id is applied once, so a different plugin that has it too does nothing. */
export function warnIfNamesake(applied: Plugin, plugin: Plugin, build: Build): void {
  if (applied === plugin) return;
  const warning = `Two different plugins have the id '${plugin.id}', so the second was not applied. Give each an id of its own, or apply the same object both times.`;
  build.once(warning, () => build.logger.warn("%s", warning));
}
