import type { Host } from "../../model/host.ts";
import type { EntryStore } from "../../storage/cache/build-cache.ts";
import type { Processes } from "../../system/processes/processes.ts";
import type { Commands } from "./actions/commands.ts";
import { Restarts } from "./actions/restarts.ts";
import type { Services } from "./actions/services.ts";
import type { Overhear } from "./actions/transcript.ts";
import type { Caches } from "./caching/caches.ts";
import { type HoldsSecret, secrecyTest } from "./caching/secrecy.ts";
import { TaskCache } from "./caching/task-cache.ts";
import type { ProjectSources } from "./fingerprint/project-sources.ts";
import { type RepeatReads, readRepeater } from "./fingerprint/reads.ts";
import { Tools } from "./fingerprint/tools.ts";
import type { Observer } from "./observation/observer.ts";
import type { ExecutionOptions, Scripts, Supervision } from "./options.ts";
import { type OutputTools, TaskOutputs } from "./outputs/task-outputs.ts";
import type { Results } from "./results.ts";
import { clearStep } from "./steps/clear.ts";
import { collectStep } from "./steps/collect.ts";
import type { Distribute } from "./steps/distribute.ts";
import { type Examined, fingerprintStep } from "./steps/fingerprint.ts";
import { observeStep } from "./steps/observe.ts";
import { reasonsStep } from "./steps/reasons.ts";
import { recordStep } from "./steps/record.ts";
import { restoreStep } from "./steps/restore.ts";
import { runStep } from "./steps/run.ts";
import { skipStep } from "./steps/skip.ts";
import { storeStep } from "./steps/store.ts";

export interface Steps {
  fingerprint: ReturnType<typeof fingerprintStep>;
  keepService(task: Examined): boolean;
  reasons: ReturnType<typeof reasonsStep>;
  skip: ReturnType<typeof skipStep>;
  canTrace(): boolean;
  holdsSecret: HoldsSecret;
  repeatReads: RepeatReads;
  cacheFor(task: Examined, store?: EntryStore): TaskCache | undefined;
  outputsOf(task: Examined): TaskOutputs;
  restore: ReturnType<typeof restoreStep>;
  distribute?: Distribute;
  clear: ReturnType<typeof clearStep>;
  run: ReturnType<typeof runStep>;
  collect: ReturnType<typeof collectStep>;
  observe: ReturnType<typeof observeStep>;
  record: ReturnType<typeof recordStep>;
  store: ReturnType<typeof storeStep>;
}

interface Origin {
  host: Host;
  scripts: Scripts;
  overhear: Overhear;
}

interface Running {
  processes: Processes;
  commands: Commands;
  services: Services;
  supervision: Supervision;
}

interface Knowledge {
  results: Results;
  sources: ProjectSources;
  observer: Observer;
  caches: Caches;
}

/** Hands each step what it uses, once for the build. */
export function createSteps(
  options: ExecutionOptions,
  { host, scripts, overhear }: Origin,
  disk: OutputTools,
  { processes, commands, services, supervision }: Running,
  { results, sources, observer, caches }: Knowledge,
): Steps {
  const { rootDir, history, owners, git, watch } = disk;
  const { args } = options;
  const tools = new Tools(host.watch);
  const valueSources = { rootDir, env: host.inputs.env, scripts, tools };
  const repeatReads = readRepeater({ rootDir, scripts, args, watch });
  const holdsSecret = secrecyTest({
    secrets: host.secrets,
    results,
    env: host.inputs.env,
    credentials: caches.credentials,
  });
  const restarts = new Restarts({ services, results, sources: valueSources, repeatReads, holdsSecret });
  const run = runStep({
    actionTools: { rootDir, args, supervision, commands, repeatReads },
    services,
    restarts,
    overhear,
    history,
    git,
    observer,
    openAgent: async (build) => (await import("./distribution/agent.ts")).createAgent(build, options),
  });
  const restore = restoreStep({ owners, git, emit: host.emit });
  return {
    fingerprint: fingerprintStep({ history, results, valueSources, repeatReads, observer, sources, args, watch }),
    keepService: (task) => restarts.keep(task),
    reasons: reasonsStep(rootDir, options),
    skip: skipStep({ history, owners, results, holdsSecret: caches.mayPush ? holdsSecret : undefined, watch }),
    canTrace: () => observer.modes.tracer() !== undefined,
    holdsSecret,
    repeatReads,
    cacheFor(task, store) {
      const cache = (task.state.cacheable || task.observing) && !task.alwaysRuns ? caches.for(task.state) : undefined;
      return (
        cache && new TaskCache(store ?? cache, task, { rootDir, repeatReads, observer, debug: options.cacheDebug })
      );
    },
    outputsOf: (task) => new TaskOutputs(task.state, task.outputs, task.earlier, disk),
    // What was known of the disk before a task worked no longer holds.
    restore: (task, ...rest) =>
      restore(task, ...rest).finally(() => {
        observer.disk.forget();
        if (task.observing !== "package" || task.outputs.length > 0) sources.forget();
      }),
    clear: clearStep({ owners, git, observer, deathMarker: () => processes.deathMarker() }),
    run: (...task) =>
      run(...task).finally(() => {
        for (const knowledge of [observer.disk, sources, tools]) knowledge.forget();
      }),
    observe: observeStep({ rootDir, observer, sources, owners, git }),
    collect: collectStep({ rootDir, owners, git }),
    record: recordStep({ rootDir, history, owners, results, holdsSecret, watch }),
    store: storeStep({ rootDir, git }),
  };
}
