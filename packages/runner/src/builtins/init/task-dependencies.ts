import { getOrCreate } from "../../support/lazy.ts";
import { Dependencies } from "../plugins/workspace/dependencies.ts";
import type { WorkspacePackage } from "../plugins/workspace/manifest.ts";
import type { Workspace } from "../plugins/workspace/workspace.ts";
import type { FoundScript } from "./scripts.ts";
import type { RunnerConfig } from "./task-config.ts";

/** The same package, one that it depends on, or one that is named. */
type Scope = "" | "^" | "#";

/**
 * Translates `dependsOn`. Another runner may name a task that a package lacks, and Turborepo then goes on to what that
 * task would depend on. Here a name must exist, so those dependencies are spelt out.
 */
export class TaskDependencies {
  readonly #workspace: Workspace;
  readonly #runner: RunnerConfig;
  readonly #tasks = new Map<WorkspacePackage, Set<string>>();
  readonly #dependencies: Dependencies;

  constructor(workspace: Workspace, runner: RunnerConfig, tasks: readonly FoundScript[]) {
    this.#workspace = workspace;
    this.#runner = runner;
    for (const { own, name } of tasks) getOrCreate(this.#tasks, own, () => new Set<string>()).add(name);
    this.#dependencies = new Dependencies(workspace);
  }

  has(own: WorkspacePackage, name: string): boolean {
    return this.#tasks.get(own)?.has(name) ?? false;
  }

  /** References for `task.dependsOn`, for packages that share these entries. A bare name may be missing in some of them. */
  translate(entries: readonly string[], packages: readonly WorkspacePackage[]): string[] {
    const references = new Set<string>();
    const seen = new Set<string>();
    const reach = (scope: Scope, own: WorkspacePackage, name: string): void => {
      const key = JSON.stringify([scope, own.dir, name]);
      if (seen.has(key)) return;
      seen.add(key);
      if (this.has(own, name)) references.add(referenceTo(scope, name, own));
      else if (this.#runner.passesThroughMissing)
        for (const entry of this.#runner.configOf(own, name)?.dependsOn ?? []) follow(scope, own, entry);
    };
    // `scope` is how the task that is being translated refers to `own`.
    const follow = (scope: Scope, own: WorkspacePackage, entry: string): void => {
      const [, prefix = "", name = ""] = /^(\^|[^#]*#)?(.*)$/s.exec(entry) ?? [];
      if (!prefix.endsWith("#")) this.#noteIfMissing(entry, name, [this.#workspace.root, ...this.#workspace.members]);
      if (prefix === "") reach(scope, own, name);
      else if (prefix !== "^") for (const named of this.#named(prefix.slice(0, -1), entry)) reach("#", named, name);
      else {
        // It is kept even where it finds nothing yet.
        if (scope === "" && this.#workspace.members.some((each) => this.has(each, name))) references.add(entry);
        for (const { target } of this.#dependencies.of(own)) reach(scope === "#" ? scope : "^", target, name);
      }
    };
    for (const entry of entries) for (const own of packages) follow("", own, entry);
    return [...references];
  }

  #named(name: string, entry: string): readonly WorkspacePackage[] {
    const { root, byName } = this.#workspace;
    const found = name === "//" ? [root] : (byName.get(name)?.slice(0, 1) ?? []);
    if (found.length === 0) this.#runner.lost.add(`the dependency on '${entry}': no package has that name`);
    else if (found[0] === root && !this.has(root, entry.slice(name.length + 1)))
      this.#runner.lost.add(`the dependency on '${entry}': the root has no such task`);
    else this.#noteIfMissing(entry, entry.slice(name.length + 1), found);
    return found;
  }

  /** An entry matches nothing if none of these packages has the task, or goes on from it to others. */
  #noteIfMissing(entry: string, name: string, packages: readonly WorkspacePackage[]): void {
    const runner = this.#runner;
    const leadsOn = (own: WorkspacePackage): boolean =>
      runner.passesThroughMissing && Boolean(runner.configOf(own, name)?.dependsOn.length);
    if (!packages.some((own) => this.has(own, name)) && !packages.some(leadsOn))
      runner.lost.add(`the dependency on '${entry}': there is no such script`);
  }
}

/** A name without an `@` could be taken for a folder or a script, so such a package goes by its path. */
function referenceTo(scope: Scope, name: string, { projectPath, manifest }: WorkspacePackage): string {
  if (scope !== "#") return scope + name;
  return `${projectPath !== ":" && manifest.name?.startsWith("@") ? manifest.name : projectPath.replace(/:$/, "")}:${name}`;
}
