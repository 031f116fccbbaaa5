import type { TaskState } from "../../model/task/state.ts";
import type { StateDir } from "../../storage/state-dir.ts";
import { BuildError } from "../../support/errors.ts";
import { memoize } from "../../support/lazy.ts";
import { daemonRunner, type KnownTasks, type OnRecorded } from "../daemon/daemon-runner.ts";
import type { WatchedBuild } from "../daemon/watched-build.ts";
import type { ExecutionContext } from "../execution/context.ts";
import type { Scripts } from "../execution/options.ts";
import { restoreOrRun, runTask } from "../execution/run-task.ts";
import type { TaskRunner } from "../execution/task-runner.ts";
import type { Invocation, RunOptions } from "../invocation.ts";
import type { OpenBuild } from "../open-build.ts";
import type { Plan } from "../planning/plan.ts";
import type { BuiltInTasks } from "../planning/task-finder.ts";
import { cachedPlanRunner } from "./cached-plan-runner.ts";
import { ConfigurationCache, type Entry } from "./configuration-cache.ts";
import { deserializePlan } from "./deserialize-plan.ts";
import { EvaluatedTasks } from "./evaluated-tasks.ts";

/** Runs the scripts: initializes, configures and plans. */
export type PlanFromScripts = () => Promise<{ opened: OpenBuild; plan: Plan; builtIns: BuiltInTasks }>;

export interface Configured {
  plan: Plan;
  scripts: Scripts;
  machineReadable: boolean;
  /** Reports need no lock, so they work while another build runs. */
  needsLock: boolean;
  /** The way to run this plan's tasks on this machine. */
  runner(context: ExecutionContext): TaskRunner;
  /** Call this once the plan has run without a failure. */
  save(context: ExecutionContext): void;
}

/** Gives the plan of a command line: from the cache if nothing behind it has changed, or else from the scripts. */
export async function configureWithCache(
  words: readonly string[],
  options: RunOptions,
  invocation: Invocation,
  stateDir: StateDir,
  planFromScripts: PlanFromScripts,
): Promise<Configured> {
  const cache = mayUseCache(words, options, invocation)
    ? new ConfigurationCache(words, options, invocation, stateDir)
    : undefined;
  // After a task's name the flag may be that task's, so a daemon is started only once the plan is known.
  const daemon =
    options.daemon || words.includes("--daemon")
      ? new (await import("../daemon/watched-build.ts")).WatchedBuild<KnownTasks>(invocation, options, stateDir)
      : undefined;
  const wantsDaemon = (): boolean => (options.yielding.valuesOf("daemon").at(-1) ?? `${options.daemon}`) === "true";
  const found = await cache?.find(words.includes("--no-daemon") ? undefined : daemon);
  if (cache && typeof found === "object") {
    for (const word of found.takenOptions) options.yielding.take(word, []);
    if (wantsDaemon()) await daemon?.start(true);
    return fromCache(found, cache, invocation, planFromScripts, wantsDaemon() ? daemon : undefined);
  }
  if (cache) tell(invocation, `The configuration is not reused, because ${found}.`);
  else invocation.files.configurationInputs.isRecording = false;

  const [{ opened, plan, builtIns }, allPrinted] = await invocation.withPrinted(planFromScripts);
  const machineReadable = plan.some(({ isNamed, state }) => isNamed && state.task.machineReadable?.());
  if (wantsDaemon()) await daemon?.start(false);
  const evaluated = new EvaluatedTasks();
  return {
    plan,
    scripts: opened,
    machineReadable,
    needsLock: plan.some(({ state }) => !builtIns.has(state.handle)),
    runner: (context) =>
      cache ? evaluated.runner(context, invocation) : { run: (node) => runTask(node, context, { work: restoreOrRun }) },
    save() {
      if (plan.some(({ state }) => builtIns.has(state.handle))) return;
      // When this is replayed, no project is being configured.
      const printed = allPrinted.filter(({ text }) => !text.startsWith("Configuring project "));
      const takenOptions = options.yielding.taken;
      const obstacle = cache?.store(plan, opened, { printed, machineReadable, takenOptions }, evaluated);
      if (obstacle) tell(invocation, `The configuration is not cached, because ${obstacle}.`);
    },
  };
}

function fromCache(
  entry: Entry,
  cache: ConfigurationCache,
  invocation: Invocation,
  planFromScripts: PlanFromScripts,
  daemon: WatchedBuild<KnownTasks> | undefined,
): Configured {
  invocation.emit({ type: "phase", phase: "configuration" });
  tell(invocation, "Reusing the cached configuration.");
  for (const event of entry.printed) invocation.emit(event);
  for (const text of entry.announcements) invocation.properties.announcements.add(text);
  const { build, plan } = deserializePlan(entry.plan, invocation);
  const scripts: { -readonly [Key in keyof Scripts]: Scripts[Key] } = {
    build,
    loader: undefined,
    hasRemoteCache: entry.hasRemoteCache,
  };
  const load = memoize(async () => {
    // What the scripts print has been replayed already.
    const fresh = await invocation.silently(planFromScripts);
    const states = new Map(fresh.plan.map(({ state }) => [state.id, state]));
    if (states.size !== plan.length || !plan.every(({ state }) => states.has(state.id)))
      throw new BuildError("The build's scripts changed while it was running.", { remedy: "Run it again." });
    for (const node of plan) node.state = states.get(node.state.id) as TaskState;
    Object.assign(scripts, fresh.opened);
  });
  const evaluated = new EvaluatedTasks();
  return {
    plan,
    scripts,
    machineReadable: entry.machineReadable,
    needsLock: plan.length > 0,
    runner(context) {
      const usual = (onRecorded?: OnRecorded): TaskRunner =>
        cachedPlanRunner(entry, context, { load, runner: evaluated.runner(context, invocation) }, onRecorded);
      // A clean changes the records of other tasks.
      const cleans = plan.some(({ state }) => state.kind === "delete");
      return daemon && !cleans ? daemonRunner(daemon, context, usual) : usual();
    },
    save: ({ results }) =>
      cache.refresh(
        entry,
        plan,
        evaluated,
        scripts.loader,
        plan.some(({ state }) => results.recordOf(state)),
      ),
  };
}

/** The cache is not used by builds that need every script anyway, or that depend on what only git or another process knows. */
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
    !setup.watchList &&
    !isGiven("check") &&
    !isGiven("interactive") &&
    !isGiven("distribute")
  );
}

function tell({ emit }: Invocation, text: string): void {
  emit({ type: "log", level: "info", text });
}
