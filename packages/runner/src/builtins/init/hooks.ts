import type { WorkspacePackage } from "../plugins/workspace/manifest.ts";
import { hookOf, type ScriptSet } from "../plugins/workspace/scripts/fan-out.ts";
import type { RunnerConfig, TaskConfig } from "./task-config.ts";

/**
 * A script's configuration, without dependencies that would run a `pre` or `post` script twice. Those are a part of
 * their script's task, which therefore takes over what was said about them.
 */
export function configWithHooks(
  runner: RunnerConfig,
  own: WorkspacePackage,
  name: string,
  set: ScriptSet,
): TaskConfig | undefined {
  const config = runner.configOf(own, name);
  if (!config) return undefined;
  const hooks = (["pre", "post"] as const).flatMap((when) => hookOf(when, name, set)?.script ?? []);
  const parts = [config, ...hooks.flatMap((hook) => runner.configOf(own, hook) ?? [])];
  const all = (key: "dependsOn" | "inputs" | "outputs" | "env" | "passEnv"): string[] => [
    ...new Set(parts.flatMap((part) => part[key])),
  ];
  const pre = hooks.includes(`pre${name}`) ? runner.configOf(own, `pre${name}`) : undefined;

  const dependsOn = [...new Set([...config.dependsOn, ...(pre?.dependsOn ?? [])])].flatMap((entry) => {
    const local = entry.replace(`${set.isRoot ? "//" : own.manifest.name}#`, "");
    if (hooks.includes(local)) return [];
    const [, when, owner = ""] = /^(pre|post)(.*)$/s.exec(local) ?? [];
    if ((when !== "pre" && when !== "post") || !set.scripts.has(owner) || !hookOf(when, owner, set)) return entry;
    if (when === "post") return owner;
    runner.lost.add(`running '${local}' only once: '${name}' depends on it, and it is a part of '${owner}' too`);
    return entry;
  });
  return {
    ...config,
    dependsOn,
    inputs: all("inputs"),
    outputs: all("outputs"),
    env: all("env"),
    passEnv: all("passEnv"),
    isCached: parts.every(({ isCached }) => isCached),
  };
}
