import { BuildError } from "../../support/errors.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { assertPlugin, type Plugin, warnIfNamesake } from "../definitions.ts";
import { asPlugin, assertNotPromise, syncCallback } from "../scope.ts";
import type { Project } from "./project.ts";

/** The plugins of a project. */
export class Plugins {
  readonly #project: Project;
  readonly #extensions = new Map<string, unknown>();
  readonly #applied = new Map<string, Plugin>();
  readonly #waiting = new Map<string, (() => void)[]>();
  readonly #applying = new Set<string>();

  /** @internal */
  constructor(project: Project) {
    this.#project = project;
  }

  /** Whether the plugin with this id has been applied. */
  has(id: string): boolean {
    return this.#extensions.has(id);
  }

  /** Runs `configure` when the plugin with this id is applied, or at once if it already has been. */
  withId(id: string, configure: () => void): void {
    this.#project.assertOpen("react to the plugins of");
    const react = syncCallback("plugins.withId", configure);
    if (this.has(id)) react();
    else getOrCreate(this.#waiting, id, () => []).push(react);
  }

  /** @internal */
  apply<Extension>(plugin: Plugin<Extension>): Extension {
    assertPlugin(plugin);
    const { id } = plugin;
    warnIfNamesake(
      getOrCreate(this.#applied, id, () => plugin),
      plugin,
      this.#project.build,
    );
    // Two plugins may apply each other. The inner call then does nothing, as a second one would.
    if (this.has(id) || this.#applying.has(id)) return this.#extensions.get(id) as Extension;
    this.#project.assertOpen("apply a plugin to");
    if (!plugin.project) {
      throw new BuildError(`Plugin '${id}' is for settings only, so it cannot be applied to ${this.#project}.`, {
        remedy: "Apply it in settings.ts, with settings.apply().",
      });
    }
    this.#applying.add(id);
    try {
      const extension = asPlugin(id, () => assertNotPromise("Its project() hook", plugin.project?.(this.#project)));
      this.#extensions.set(id, extension);
    } finally {
      this.#applying.delete(id);
    }
    for (const react of this.#waiting.get(id) ?? []) react();
    return this.#extensions.get(id) as Extension;
  }
}
