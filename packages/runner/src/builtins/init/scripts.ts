import { qualifiedName } from "../../model/task/task-patterns.ts";
import type { WorkspacePackage } from "../plugins/workspace/manifest.ts";
import { commandsOf, mentionedScripts } from "../plugins/workspace/scripts/command-line.ts";
import { fanOutOf, hookOf, type ScriptSet, scriptSetOf } from "../plugins/workspace/scripts/fan-out.ts";
import { isScriptName } from "../plugins/workspace/scripts/register.ts";
import type { Workspace } from "../plugins/workspace/workspace.ts";
import { configWithHooks } from "./hooks.ts";
import type { RunnerConfig, TaskConfig } from "./task-config.ts";

/** A script of one package. */
export interface FoundScript {
  own: WorkspacePackage;
  name: string;
  /** As `configureTasks` addresses it: `package#name`. */
  id: string;
  /** Its text, and that of its hooks and of the scripts that it runs. */
  lines: string[];
  /** `replaced` by the packages' own tasks, `framing` if it leaves a task around them. */
  treatment: "task" | "replaced" | "split";
  isHook: boolean;
  config: TaskConfig | undefined;
}

export function findScripts(workspace: Workspace, runner: RunnerConfig | undefined): FoundScript[] {
  return [workspace.root, ...workspace.members].flatMap((own) => {
    const set = scriptSetOf(own, workspace);
    return [...set.scripts.keys()].filter(isScriptName).map((name): FoundScript => {
      const fanOut = fanOutOf(name, set);
      return {
        own,
        name,
        id: qualifiedName({ path: own.projectPath, alias: own.manifest.name }, name),
        lines: linesRunBy(name, set),
        treatment: !fanOut ? "task" : fanOut.before.length + fanOut.after.length > 0 ? "split" : "replaced",
        isHook: /^(?:pre|post)/.test(name) && set.scripts.has(name.replace(/^(?:pre|post)/, "")),
        config: runner && configWithHooks(runner, own, name, set),
      };
    });
  });
}

function linesRunBy(name: string, set: ScriptSet): string[] {
  const { scripts } = set;
  const reached = new Set([name]);
  for (const script of reached) {
    for (const hook of [hookOf("pre", script, set), hookOf("post", script, set)]) if (hook) reached.add(hook.script);
    for (const command of commandsOf(scripts.get(script) ?? ""))
      for (const each of mentionedScripts(command, scripts)) reached.add(each);
  }
  return Array.from(reached, (script) => scripts.get(script) ?? "");
}

/**
 * The shortest plain way to address some scripts: a name where it means most of them, with exceptions. The other
 * scripts of `all` are not matched.
 */
export function patternsFor(chosen: readonly FoundScript[], all: readonly FoundScript[]): string[] {
  return [...new Set(chosen.map(({ name }) => name))].flatMap((name) => {
    const taken = chosen.filter((script) => script.name === name);
    const left = all.filter(
      (script) => script.name === name && script.treatment !== "replaced" && !taken.includes(script),
    );
    return left.length < taken.length || left.every(({ id }) => id.startsWith("//#"))
      ? [name, ...left.map(({ id }) => `!${id}`)]
      : taken.map(({ id }) => id);
  });
}
