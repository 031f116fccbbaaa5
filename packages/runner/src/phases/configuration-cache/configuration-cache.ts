import type { PrintEvent } from "../../events/events.ts";
import { inScope } from "../../model/scope.ts";
import type { ScriptLoader } from "../../scripts/script-loader.ts";
import { ConfigurationStore } from "../../storage/configuration-store.ts";
import type { StateDir } from "../../storage/state-dir.ts";
import { hashOf, hashOfEntries, hexHashOf } from "../../support/hash.ts";
import { RUNNER_DIR, SOURCE_HASH } from "../../support/installation.ts";
import { type Environment, variablesMatching } from "../../system/processes/command.ts";
import type { WatchedBuild } from "../daemon/watched-build.ts";
import { hasRemoteCache } from "../execution/caching/remote-settings.ts";
import { checkFiles, type StoredFiles } from "../file-system/configuration-inputs.ts";
import type { Invocation, RunOptions } from "../invocation.ts";
import type { OpenBuild } from "../open-build.ts";
import type { Plan } from "../planning/plan.ts";
import type { EvaluatedTasks } from "./evaluated-tasks.ts";
import { type SerializedPlan, serializePlan } from "./serialize-plan.ts";

export interface Entry {
  files: StoredFiles;
  /** Lists of names and patterns, each with a hash of what it matched. */
  variables: [patterns: string[], hash: string][];
  /** What configuring and planning printed, with secrets masked. */
  printed: PrintEvent[];
  announcements: string[];
  machineReadable: boolean;
  /** The options among the words that turned out to be ours, and no task's. */
  takenOptions: readonly string[];
  hasRemoteCache: boolean;
  plan: SerializedPlan;
}

/** Variables that become properties or settings, and those that change how a script formats dates and numbers. */
const ALWAYS_READ = ["TSBUILD_PROJECT_*", "ORG_GRADLE_PROJECT_*", "TSBUILD_CACHE_REMOTE_*", "LANG", "LC_*", "TZ"];

/** If this many files had to be read because their stat signatures changed, storing the entry again pays. */
const MANY_SLOW_CHECKS = 4;

/** Remembers the plan of a command line for as long as nothing that its scripts looked at changes. */
export class ConfigurationCache {
  readonly #store: ConfigurationStore<Entry>;
  readonly #key: string;
  readonly #invocation: Invocation;
  #isWorthRefreshing = false;

  constructor(words: readonly string[], options: RunOptions, invocation: Invocation, stateDir: StateDir) {
    const { location, inputs, packages } = invocation.setup;
    const { args, initScripts, anyOrder, shard, configureOnDemand, yielding } = options;
    const key = JSON.stringify([
      [SOURCE_HASH, RUNNER_DIR, process.execPath, process.version, process.platform, process.arch],
      [location, process.cwd(), inputs.userHome, packages, [...inputs.projectProperties], [...inputs.systemProperties]],
      [words, args, initScripts, anyOrder, shard, configureOnDemand, yielding.valuesOf("filter")],
    ]);
    this.#key = hexHashOf(key).slice(0, 32);
    this.#store = new ConfigurationStore(stateDir, this.#key);
    this.#invocation = invocation;
  }

  /** The entry if it still holds, or else why not. */
  async find(daemon: WatchedBuild<unknown> | undefined): Promise<Entry | string> {
    const { setup, location, files } = this.#invocation;
    const entry = this.#store.load();
    if (!entry) return "none is cached for this command line";
    const variable = entry.variables.find(([patterns, hash]) => hashOfVariables(patterns, setup.inputs.env) !== hash);
    if (variable) return `the variable ${variable[0].join(", ")} has changed`;
    await daemon?.open(this.#key, this.#store.checksum);
    try {
      const found = checkFiles(entry.files, location.rootDir, daemon?.mayHaveChanged);
      if (found.changed !== undefined) return `${found.changed} has changed`;
      this.#isWorthRefreshing = found.slow >= MANY_SLOW_CHECKS;
      files.knownAbsent = found.absent;
      return entry;
    } catch {
      return "a file that it depends on cannot be read";
    }
  }

  /** Stores a plan that came from the scripts. If it cannot, it returns the reason. */
  store(
    plan: Plan,
    { build, loader }: OpenBuild,
    output: Pick<Entry, "printed" | "machineReadable" | "takenOptions">,
    evaluated: EvaluatedTasks,
  ): string | undefined {
    const { secrets, properties } = this.#invocation;
    if (loader.inputs.uncacheableUse) return loader.inputs.uncacheableUse;
    if (plan.some(({ state }) => state.kind === "service")) return "it has a service";
    // A short secret is not masked.
    if (secrets.knowsAny && output.printed.some((event) => event.type === "output" || !/warn|info/.test(event.level)))
      return "a script printed something, which may hold a secret";
    const entry = {
      ...output,
      variables: [],
      announcements: [...properties.announcements],
      // The address may be a lazy value, whose reads have to be tracked.
      hasRemoteCache: inScope({ reads: new Map() }, () => hasRemoteCache(build.settings)),
      plan: serializePlan(plan, build, evaluated.byPath),
    };
    return this.#save(entry, evaluated, loader);
  }

  /** Stores an entry again, if its scripts have evaluated some task differently, or if checking its files was slow. */
  refresh(
    entry: Entry,
    plan: Plan,
    evaluated: EvaluatedTasks,
    loader: ScriptLoader | undefined,
    hasWorked: boolean,
  ): void {
    // The folders in which tasks have just worked are too fresh for their signatures to be trusted.
    let hasChanged = this.#isWorthRefreshing && !hasWorked;
    for (const { state, index } of loader ? plan : []) {
      const task = entry.plan.tasks[index];
      const now = evaluated.byPath.get(state.id);
      if (!task || !now || JSON.stringify(now.fingerprint) === JSON.stringify(task.evaluated?.fingerprint)) continue;
      task.evaluated = now;
      hasChanged = true;
    }
    if (!hasChanged) return;
    this.#invocation.files.configurationInputs.adopt(entry.files);
    this.#save(entry, evaluated, loader);
  }

  #save(entry: Omit<Entry, "files">, evaluated: EvaluatedTasks, loader: ScriptLoader | undefined): string | undefined {
    const { files: view, secrets, properties, setup } = this.#invocation;
    const { env } = setup.inputs;
    const obstacle = loader?.inputs.uncacheableUse ?? properties.uncacheableReason;
    if (obstacle) return obstacle;
    if (evaluated.hasPrinted) return "a function that gives a task's value prints something";
    if (view.configurationInputs.isIncomplete) return "a file that it depends on cannot be read";
    const files = view.configurationInputs.pack();
    if (typeof files === "string") return `${files}, which it depends on, changed during the build`;

    const names = [...(loader?.inputs.variablesRead ?? [])];
    const lists = [ALWAYS_READ, ...entry.variables.map(([patterns]) => patterns), ...names.map((name) => [name])];
    const distinct = new Map(lists.map((list) => [list.join(), list]));
    const variables = Array.from(distinct.values(), (list) => [list, hashOfVariables(list, env)]);
    // A command may hold a secret in any form, and its output can be masked only once the scripts have found the secrets.
    if (secrets.knowsAny || names.some((name) => env[name] && secrets.isSecret(name, env[name])))
      for (const task of entry.plan.tasks) if (task.evaluated) task.evaluated.command = undefined;
    const json = JSON.stringify({ ...entry, variables, files });
    if (secrets.knowsAny && secrets.maskText(json) !== json) return "a path or a name in it holds a secret";
    this.#store.save(json);
    return undefined;
  }
}

function hashOfVariables(patterns: readonly string[], env: Environment): string {
  const [name = ""] = patterns;
  const isPlainName = patterns.length === 1 && /^\w+$/.test(name) && process.platform !== "win32";
  return isPlainName ? hashOf(JSON.stringify([env[name]])) : hashOfEntries(variablesMatching(patterns, env));
}
