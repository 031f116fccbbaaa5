import type { PrintEvent } from "../../events/events.ts";
import type { ScriptLoader } from "../../scripts/script-loader.ts";
import { ConfigurationStore } from "../../storage/configuration-store.ts";
import type { StateDir } from "../../storage/state-dir.ts";
import { hashOf, hashOfEntries, hexHashOf } from "../../support/hash.ts";
import { RUNNER_DIR, SOURCE_HASH } from "../../support/installation.ts";
import { type Environment, variablesMatching } from "../../system/processes/command.ts";
import type { Invocation, RunOptions } from "../invocation.ts";
import type { OpenBuild } from "../open-build.ts";
import type { Plan } from "../planning/plan.ts";
import { checkFiles, type StoredFiles } from "./file-inputs.ts";
import { type Outline, outlineOf, type Summaries, type Summary } from "./outline.ts";

export interface Entry {
  files: StoredFiles;
  /** Lists of names and patterns, each with a hash of what it matched. */
  variables: [patterns: string[], hash: string][];
  /** What configuring and planning printed, with secrets masked. */
  printed: PrintEvent[];
  announcements: string[];
  machineReadable: boolean;
  outline: Outline;
}

/** Variables that become properties. */
const ALWAYS_READ = ["TSBUILD_PROJECT_*", "ORG_GRADLE_PROJECT_*"];

/** With this many files or folders whose stamps no longer vouch for them, writing the entry again pays. */
const MANY_STALE_STAMPS = 4;

/** Remembers the plan of a command line for as long as nothing that its scripts looked at changes. */
export class ConfigurationCache {
  readonly #store: ConfigurationStore<Entry>;
  readonly #invocation: Invocation;
  readonly #hasTaskOptions: boolean;
  #isWorthRefreshing = false;

  constructor(words: readonly string[], options: RunOptions, invocation: Invocation, stateDir: StateDir) {
    const { location, inputs, packages } = invocation.setup;
    const { args, initScripts, anyOrder, shard, configureOnDemand, yielding } = options;
    const key = JSON.stringify([
      [SOURCE_HASH, RUNNER_DIR, process.execPath, process.version, process.platform, process.arch],
      [location, process.cwd(), inputs.userHome, packages, [...inputs.projectProperties], [...inputs.systemProperties]],
      [words, args, initScripts, anyOrder, shard, configureOnDemand, yielding.valuesOf("filter")],
    ]);
    this.#store = new ConfigurationStore(stateDir, hexHashOf(key).slice(0, 32));
    this.#invocation = invocation;
    this.#hasTaskOptions = words.some((word) => word.startsWith("-"));
  }

  /** The entry if it still holds, or else why not. */
  find(): Entry | string {
    const { setup, location } = this.#invocation;
    const entry = this.#store.load();
    if (!entry) return "none is cached for this command line";
    const variable = entry.variables.find(([patterns, hash]) => hashOfVariables(patterns, setup.inputs.env) !== hash);
    if (variable) return `the variable ${variable[0].join(", ")} has changed`;
    try {
      const { changed, slow } = checkFiles(entry.files, location.rootDir);
      this.#isWorthRefreshing = slow >= MANY_STALE_STAMPS;
      return changed ? `${changed} has changed` : entry;
    } catch {
      return "a file that it depends on cannot be read";
    }
  }

  /** Stores what a build's scripts came to. Returns why it cannot, if so. */
  store(
    plan: Plan,
    { build, loader }: OpenBuild,
    printed: PrintEvent[],
    machineReadable: boolean,
    summaries: ReadonlyMap<string, Summary | undefined>,
  ): string | undefined {
    const { secrets, setup } = this.#invocation;
    const obstacle = (): string | undefined => loader.inputs.uncacheableUse;
    if (obstacle()) return obstacle();
    if (plan.some(({ state }) => state.role === "service")) return "it has a service";
    // A short secret is not masked.
    if (secrets.knowsAny && printed.some((event) => event.type === "output" || !/warn|info/.test(event.level)))
      return "a script printed something, which may hold a secret";

    // Another project's script may make a secret known that a command then prints.
    const isEntangled = this.#hasTaskOptions || secrets.knowsAny;
    let hasPrinted = false;
    const outline = this.#invocation.silently(
      () => outlineOf(plan, build, summaries, isEntangled),
      () => {
        hasPrinted = true;
      },
    );
    if (hasPrinted) return "a function that gives a task's value prints something";
    const lists = [
      ALWAYS_READ,
      ...Array.from(loader.inputs.variablesRead, (name) => [name]),
      ...plan.map(({ state }) => state.inputEnv),
    ];
    const distinct = new Map(lists.filter((list) => list.length > 0).map((list) => [list.join("\0"), list]));
    const variables = Array.from(distinct.values(), (list): Entry["variables"][number] => [
      list,
      hashOfVariables(list, setup.inputs.env),
    ]);
    const announcements = [...this.#invocation.properties.announcements];
    return obstacle() ?? this.#save({ variables, printed, announcements, machineReadable, outline });
  }

  /** Stores an entry again, if some of its tasks have been looked at with their scripts, or its stamps have aged. */
  refresh(
    entry: Entry,
    plan: Plan,
    { byTask: summaries, hasWorked }: Summaries,
    loader: ScriptLoader | undefined,
  ): void {
    if (loader?.inputs.uncacheableUse) return;
    // The folders in which tasks have just worked are too fresh for their stamps to be trusted.
    let hasChanged = this.#isWorthRefreshing && !hasWorked;
    for (const { state, index } of plan) {
      const task = entry.outline.tasks[index];
      if (!task || !summaries.has(state.id) || JSON.stringify(summaries.get(state.id)) === JSON.stringify(task.summary))
        continue;
      task.summary = summaries.get(state.id);
      hasChanged = true;
    }
    if (!hasChanged) return;
    const { fileInputs, setup } = this.#invocation;
    const known = new Set(entry.variables.map(([patterns]) => patterns.join()));
    for (const name of loader?.inputs.variablesRead ?? [])
      if (!known.has(name)) entry.variables.push([[name], hashOfVariables([name], setup.inputs.env)]);
    fileInputs?.adopt(entry.files);
    this.#save(entry);
  }

  #save(entry: Omit<Entry, "files">): string | undefined {
    const { fileInputs, secrets, properties } = this.#invocation;
    if (properties.uncacheableReason) return properties.uncacheableReason;
    if (!fileInputs || fileInputs.isIncomplete) return "a file that it depends on cannot be read";
    const files = fileInputs.pack();
    if (typeof files === "string") return `${files}, which it depends on, changed during the build`;
    const json = JSON.stringify({ ...entry, files });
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
