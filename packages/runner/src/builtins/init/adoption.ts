import { indent } from "../../support/text.ts";
import { DEFAULT_SERVICES } from "../plugins/workspace/scripts/register.ts";
import { readWorkspace } from "../plugins/workspace/workspace.ts";
import { findGathering } from "./gathering.ts";
import { readNx } from "./nx.ts";
import { isObservable } from "./observable.ts";
import { rulesFor } from "./rules.ts";
import { type FoundScript, findScripts, patternsFor } from "./scripts.ts";
import { ruleText, settingsText } from "./settings-text.ts";
import { readTurbo } from "./turbo.ts";

/** The settings that adopt the workspace in this folder, and what to tell the user about them. */
export function adoptWorkspace(dir: string): { settings: string; report: string[] } {
  const warnings = new Set<string>();
  const workspace = readWorkspace(dir, {
    recordInput: () => {},
    variable: (name) => process.env[name],
    warn: (message) => warnings.add(message),
  });
  const runner = readTurbo(workspace) ?? readNx(workspace);
  const found = findScripts(workspace, runner);

  const shadowing = found.filter((script) => isShadowing(script, found));
  const removed = found.filter(({ own, name }) => runner?.isRemoved?.(own, name));
  const excluded = [...shadowing, ...removed];
  const scripts = found.filter((script) => !excluded.includes(script));
  const tasks = scripts.filter(({ treatment }) => treatment === "task");
  const services = tasks.filter((script) => isService(script, tasks));
  const candidates = tasks.filter((script) => !script.isHook || script.config);
  const observed = new Set(candidates.filter((script) => !services.includes(script) && isObservable(script)));

  const gathering = runner ? findGathering(workspace, runner, tasks) : [];

  const isUsual = tasks.every((script) => services.includes(script) === DEFAULT_SERVICES.includes(script.name));
  const unused = DEFAULT_SERVICES.filter((name) => !tasks.some((script) => script.name === name));
  const settings = settingsText({
    services: isUsual ? undefined : [...unused, ...patternsFor(services, tasks)],
    exclude: excluded.length > 0 ? excluded.map(({ id }) => id) : undefined,
    observed: patternsFor([...observed], tasks),
    gathering: [...new Set(gathering.map(({ name }) => name))],
    rules: runner ? rulesFor(workspace, runner, { scripts, observed, gathering }) : [],
  });

  const names = (some: readonly FoundScript[], all: readonly FoundScript[]): string =>
    patternsFor(some, all).join(", ");
  const unobserved = candidates.filter((script) => !observed.has(script) && !services.includes(script));
  const shared = [...observed].filter(({ config }) => config && runner?.sharesResults);
  const unshared = [...observed].filter((script) => !shared.includes(script));
  const sharing = ruleText({
    names: patternsFor(unshared, tasks),
    calls: [{ method: "cacheable", args: [], value: true }],
  });
  const sections = [
    [...warnings],
    observed.size > 0 ? [`Observed: ${names([...observed], candidates)}`] : [],
    shared.length > 0
      ? [`Shared between machines and systems, as ${runner?.file} cached them: ${names(shared, candidates)}`]
      : [],
    unshared.length > 0
      ? ["To share results through a remote cache, add this to settings.ts:", indent(sharing.replace(/\s*\n\s*/g, " "))]
      : [],
    unobserved.length > 0
      ? [
          `Left out, so they always run: ${names(unobserved, candidates)}`,
          "  Add any that only builds or checks to settings.observe().",
        ]
      : [],
    removed.length > 0 ? [`Not tasks, because of 'extends: false': ${removed.map(({ id }) => id).join(", ")}`] : [],
    shadowing.length > 0
      ? [
          `Not tasks, since ${runner?.file} runs only the packages' scripts of these names: ${shadowing.map(({ id }) => id).join(", ")}`,
        ]
      : [],
    runner?.lost.size
      ? [`Not carried over from ${runner.file}:`, ...Array.from(runner.lost, (each) => `  ${each}`)]
      : [],
  ];
  return { settings, report: sections.flatMap((lines) => (lines.length > 0 ? ["", ...lines] : [])) };
}

/** A script of the root's that the other runner leaves alone when it runs the packages' of that name. */
function isShadowing({ own, name, treatment, config }: FoundScript, all: readonly FoundScript[]): boolean {
  return (
    own.projectPath === ":" &&
    treatment === "task" &&
    !config &&
    all.some((other) => other.name === name && other.config)
  );
}

/** Older configurations do not say what stays up. A task that another waits for must end, unless it says otherwise. */
function isService({ name, config }: FoundScript, tasks: readonly FoundScript[]): boolean {
  const isAwaited = (): boolean =>
    tasks.some((other) => other.config?.dependsOn.some((entry) => entry.replace(/^\^|^.*#/, "") === name));
  return config?.isPersistent ?? (DEFAULT_SERVICES.includes(name) && !isAwaited());
}
