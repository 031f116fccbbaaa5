import type { PrintEvent } from "../../events/events.ts";
import type { StateDir } from "../../storage/state-dir.ts";
import type { Scripts } from "../execution/options.ts";
import type { Invocation, RunOptions } from "../invocation.ts";
import type { OpenBuild } from "../open-build.ts";
import type { Plan } from "../planning/plan.ts";
import type { BuiltInTasks } from "../planning/task-finder.ts";
import { ConfigurationCache, type Entry } from "./configuration-cache.ts";
import { Summaries } from "./outline.ts";
import { Revival } from "./revival.ts";
import { hostWithoutScripts, standInsFor } from "./stand-ins.ts";

/** The phases that the cache stands in for. */
export interface Configuring {
  /** Runs the settings, with modules of their own each time. */
  open(): Promise<OpenBuild>;
  plan(opened: OpenBuild): Promise<{ plan: Plan; builtIns: BuiltInTasks }>;
}

export interface Configured {
  plan: Plan;
  scripts: Scripts;
  machineReadable: boolean;
  /** Reports need no lock, so they work while another build runs. */
  needsLock: boolean;
  /** Call this once the plan has run without a failure. */
  remember(): void;
}

/** Gives the plan of a command line: from the cache if nothing behind it has changed, or else from the scripts. */
export async function configureWithCache(
  words: readonly string[],
  options: RunOptions,
  invocation: Invocation,
  stateDir: StateDir,
  configuring: Configuring,
): Promise<Configured> {
  const cache = mayUseCache(words, options, invocation)
    ? new ConfigurationCache(words, options, invocation, stateDir)
    : undefined;
  const found = cache?.find();
  if (cache && typeof found === "object") return fromCache(found, cache, invocation, configuring);
  if (cache) tell(invocation, `The configuration is not reused, because ${found}.`);
  else invocation.fileInputs = undefined;

  const printed: PrintEvent[] = [];
  invocation.printed = cache && printed;
  const opened = await configuring.open();
  const { plan, builtIns } = await configuring.plan(opened);
  invocation.printed = undefined;
  const machineReadable = plan.some(({ isNamed, state }) => isNamed && state.task.machineReadable?.());
  const summaries = new Summaries();
  return {
    plan,
    machineReadable,
    needsLock: plan.some(({ state }) => !builtIns.has(state.handle)),
    scripts: {
      build: opened.build,
      loader: opened.loader,
      revive: async () => {},
      settled: cache ? summaries.add : () => {},
    },
    remember() {
      if (plan.some(({ state }) => builtIns.has(state.handle))) return;
      // That a project is being configured would no longer be true.
      const lasting = printed.filter(({ text }) => !text.startsWith("Configuring project "));
      const obstacle = cache?.store(plan, opened, lasting, machineReadable, summaries.byTask);
      if (obstacle) tell(invocation, `The configuration is not cached, because ${obstacle}.`);
    },
  };
}

function fromCache(
  entry: Entry,
  cache: ConfigurationCache,
  invocation: Invocation,
  configuring: Configuring,
): Configured {
  const { printed, machineReadable, outline } = entry;
  invocation.emit({ type: "phase", phase: "configuration" });
  tell(invocation, "Reusing the cached configuration.");
  for (const event of printed) invocation.emit(event);
  for (const text of entry.announcements) invocation.properties.announcements.add(text);
  const { build, plan } = standInsFor(outline, hostWithoutScripts(invocation));
  const revival = new Revival(plan, outline, configuring, (work) => invocation.silently(work));
  const summaries = new Summaries();
  return {
    plan,
    machineReadable,
    needsLock: plan.length > 0,
    scripts: {
      get build() {
        return revival.opened?.build ?? build;
      },
      get loader() {
        return revival.opened?.loader;
      },
      revive: (node) => revival.revive(node),
      settled: summaries.add,
    },
    remember: () => cache.refresh(entry, plan, summaries, revival.opened?.loader),
  };
}

/** The others need every script anyway, or depend on what only git or another process knows. */
function mayUseCache(words: readonly string[], options: RunOptions, { setup, location }: Invocation): boolean {
  const isGiven = (name: string): boolean =>
    options.yielding.valuesOf(name).length > 0 || words.some((word) => word.startsWith(`--${name}`));
  const isSwitchedOff =
    words.findLast((word) => /^--(?:no-)?configuration-cache$/.test(word))?.startsWith("--no-") ??
    !options.configurationCache;
  const needsScripts =
    options.dryRun ||
    options.rerunTasks ||
    options.cacheDebug ||
    options.excluded.length > 0 ||
    options.affected !== undefined;
  return (
    location.isBuild &&
    !isSwitchedOff &&
    !needsScripts &&
    !setup.watcher &&
    !isGiven("check") &&
    !isGiven("interactive") &&
    !isGiven("distribute")
  );
}

function tell({ emit }: Invocation, text: string): void {
  emit({ type: "log", level: "info", text });
}
