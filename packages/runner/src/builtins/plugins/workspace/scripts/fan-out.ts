import type { PackageManager } from "../managers/manager.ts";
import { textsOf, type WorkspacePackage } from "../manifest.ts";
import type { Workspace } from "../workspace.ts";
import { calledScripts, commandsOf, isPlainSequence, mentionedScripts } from "./command-line.ts";
import type { Step } from "./launcher.ts";
import { type RunnerCall, runnerCallOf } from "./runner-call.ts";

/**
 * A script that would start its own name again. As a task, `"build": "tsbuild build"` would recurse, and
 * `"build": "pnpm -r build"` in the root would do all the work twice.
 */
export interface FanOut {
  calls: RunnerCall[];
  /** What else it does, before the first call and after the last. */
  before: Step[];
  after: Step[];
  /** Set if it does more than that, or in a way that cannot be taken apart. */
  isTooComplex: boolean;
  /** The text of each script on the way to a call. */
  lines: string[];
}

export interface ScriptSet {
  scripts: ReadonlyMap<string, string>;
  isRoot: boolean;
  /** A quick check, which nearly every package fails. */
  mayFanOut: boolean;
  manager: PackageManager;
}

export function scriptSetOf(own: WorkspacePackage, { root, manager }: Workspace): ScriptSet {
  const scripts = textsOf(own.manifest.scripts);
  const isRoot = own === root;
  return {
    scripts,
    isRoot,
    manager,
    mayFanOut: isRoot || [...scripts.values()].some((line) => line.includes("tsbuild")),
  };
}

/** Follows the script through the others of its package that it runs. */
export function fanOutOf(name: string, set: ScriptSet): FanOut | undefined {
  return set.mayFanOut ? trace(name, set) : undefined;
}

function trace(name: string, set: ScriptSet): FanOut | undefined {
  const { scripts, isRoot } = set;
  const found: FanOut = { calls: [], before: [], after: [], isTooComplex: false, lines: [] };

  const leadsToCall = (script: string, trail: readonly string[]): boolean =>
    !trail.includes(script) &&
    commandsOf(scripts.get(script) ?? "").some(
      (command) =>
        runnerCallOf(command, name, isRoot) ||
        mentionedScripts(command, scripts).some((each) => leadsToCall(each, [...trail, script])),
    );
  const addStep = (step: Step): unknown => (found.calls.length === 0 ? found.before : found.after).push(step);
  const addHook = (hook: Step | undefined): unknown => hook && addStep(hook);

  function follow(script: string, trail: readonly string[]): void {
    const line = scripts.get(script) ?? "";
    addHook(hookOf("pre", script, set));
    if (leadsToCall(script, trail)) followCommands(script, line, [...trail, script]);
    else addStep({ script, line, isWhole: true });
    addHook(hookOf("post", script, set));
  }

  function followCommands(script: string, line: string, trail: readonly string[]): void {
    found.lines.push(line);
    found.isTooComplex ||= !isPlainSequence(line);
    for (const command of commandsOf(line)) {
      const call = runnerCallOf(command, name, isRoot);
      const leading = call ? [] : mentionedScripts(command, scripts).filter((each) => leadsToCall(each, trail));
      if (call) {
        found.isTooComplex ||= found.after.length > 0;
        found.calls.push(call);
      } else if (leading.length === 0) addStep({ script, line: command.text, isWhole: false });
      else {
        const called = calledScripts(command, scripts);
        found.isTooComplex ||= called.length === 0;
        for (const each of called.length > 0 ? called : leading) follow(each, trail);
      }
    }
  }

  if (!leadsToCall(name, [])) return undefined;
  follow(name, []);
  return found;
}

/** A script's `pre` or `post` script, if the package manager would run one. */
export function hookOf(when: "pre" | "post", name: string, { scripts, manager }: ScriptSet): Step | undefined {
  const script = when + name;
  const line = scripts.get(script);
  return line !== undefined && manager.runsHook(script, scripts.get(name) ?? "")
    ? { script, line, isWhole: true }
    : undefined;
}
