import path from "node:path";
import { ConfigurationStore } from "../../storage/configuration-store.ts";
import type { StateDir } from "../../storage/state-dir.ts";
import { isWithin, overlaps } from "../../support/paths.ts";
import { DaemonClient } from "../../system/daemon/client.ts";
import { LOCKFILES } from "../../system/files/lockfiles.ts";
import { realPathOf } from "../../system/files/reading.ts";
import { PARENT_BUILDS_VARIABLE } from "../../system/processes/command.ts";
import { ChangedPaths, isWatched } from "../../system/watching/changed-paths.ts";
import type { Invocation, RunOptions } from "../invocation.ts";

/** What a build leaves for the next one of its command line. `Tasks` is what it found up to date. */
interface Checkpoint<Tasks> {
  /** The checksum of the cached configuration that it used. */
  configuration: string;
  /** Taken when it ended, so that its own records do not count as changes. */
  token: string;
  changedDuringBuild: string[];
  tasks: Tasks;
}

/** With this many changes to go through, a new checkpoint pays even if no task was checked. */
const MANY_CHANGES = 50;

/** What the daemon has told one build about the changes since the last checkpoint. */
export class WatchedBuild<Tasks> {
  readonly #invocation: Invocation;
  readonly #stateDir: StateDir;
  readonly #client: DaemonClient;
  readonly #changed = new ChangedPaths();
  readonly #changedDuringBuild = new Set<string>();
  #store: ConfigurationStore<Checkpoint<Tasks>> | undefined;
  #configuration = "";
  #checkpoint: Checkpoint<Tasks> | undefined;
  /** Unset once this build has missed some change, and so can leave no checkpoint. */
  #token: string | undefined;
  #whyUnsure: string | undefined = "the configuration is not reused";
  #reported = 0;
  #lastQuestion: Promise<void> = Promise.resolve();

  constructor(invocation: Invocation, options: RunOptions, stateDir: StateDir) {
    this.#invocation = invocation;
    this.#stateDir = stateDir;
    const { location, inputs } = invocation.setup;
    this.#client = new DaemonClient(location.rootDir, inputs.userHome, options.daemonIdleTimeout);
  }

  /** What the last build found up to date, for as long as the changes since then are known. */
  get tasks(): Tasks | undefined {
    return this.#whyUnsure ? undefined : this.#checkpoint?.tasks;
  }

  get canSave(): boolean {
    return this.#token !== undefined;
  }

  isWatched(file: string): boolean {
    return isWatched(this.#invocation.location.rootDir, file) && !isWithin(this.#stateDir.dir, file);
  }

  /** Whether a path, or anything below it, has to be looked at. */
  readonly mayHaveChanged = (file: string): boolean =>
    this.#whyUnsure !== undefined || !this.isWatched(file) || this.#changed.touches(file);

  /** Asks what has changed since the last build that used this cached configuration. */
  async open(key: string, configuration: string): Promise<void> {
    if (this.#obstacle()) return;
    this.#store = new ConfigurationStore(this.#stateDir, key, this.#stateDir.checkpoints);
    this.#configuration = configuration;
    const stored = this.#store.load();
    this.#checkpoint = stored?.configuration === configuration ? stored : undefined;
    const { token, changed } = await this.#client.changesSince(stored?.token);
    this.#token = token;
    this.#whyUnsure = token && !this.#checkpoint ? "the daemon has not yet seen a build like this one" : undefined;
    if (typeof changed === "string") this.#whyUnsure ??= changed;
    else {
      const { tasks, inputGroups } = this.#stateDir;
      if (changed.some((file) => overlaps(file, tasks) || overlaps(file, inputGroups)))
        this.#whyUnsure ??= "another build has changed the tasks' records";
      this.#note([...changed, ...(this.#checkpoint?.changedDuringBuild ?? [])]);
      this.#reported = changed.length;
    }
  }

  /** Starts the daemon if none is running, and says with `--info` what it is good for in this build. */
  async start(isConfigurationReused: boolean): Promise<void> {
    let why = this.#obstacle();
    if (!why && !this.#store) await this.#client.changesSince(undefined);
    if (!why && this.#client.isAbsent) why = await this.#client.start();
    why ??= isConfigurationReused ? this.#whyUnsure : "the configuration is not reused";
    this.#tell(why);
  }

  #tell(whyEverything: string | undefined): void {
    const text = whyEverything
      ? `Every file is checked, because ${whyEverything}.`
      : "Only what the daemon saw change is checked.";
    this.#invocation.emit({ type: "log", level: "info", text });
  }

  /** Takes in what has changed since the last question. Call it after waiting, and after a task has worked. */
  catchUp(): Promise<void> {
    this.#lastQuestion = this.#lastQuestion.then(async () => {
      if (!this.#token) return;
      const { token, changed } = await this.#client.changesSince(this.#token);
      const wasSure = !this.#whyUnsure;
      if (typeof changed === "string" || changed.some((file) => this.#isAnothersTicket(file))) {
        this.#token = undefined;
        this.#whyUnsure ??= typeof changed === "string" ? changed : "another build has run meanwhile";
      } else {
        this.#token = token;
        for (const file of changed) if (!isWithin(this.#stateDir.dir, file)) this.#changedDuringBuild.add(file);
        this.#note(changed);
      }
      if (wasSure && this.#whyUnsure) this.#tell(this.#whyUnsure);
    });
    return this.#lastQuestion;
  }

  async save(tasks: () => Tasks, hasCheckedTasks: boolean): Promise<void> {
    if (!hasCheckedTasks && !this.#whyUnsure && this.#reported < MANY_CHANGES) return;
    await this.catchUp();
    if (!this.#token) return;
    const checkpoint: Checkpoint<Tasks> = {
      configuration: this.#configuration,
      token: this.#token,
      changedDuringBuild: [...this.#changedDuringBuild],
      tasks: tasks(),
    };
    this.#store?.save(JSON.stringify(checkpoint));
  }

  #note(changed: readonly string[]): void {
    for (const file of changed) {
      if (LOCKFILES.includes(path.basename(file))) this.#whyUnsure ??= "a lockfile has changed";
      if (!isWithin(this.#stateDir.dir, file)) this.#changed.add(file);
    }
  }

  /** Every build that runs tasks puts down a ticket for the lock. A new folder may hide one. */
  #isAnothersTicket(file: string): boolean {
    const { locks } = this.#stateDir;
    return path.dirname(file) === locks
      ? Number.parseInt(path.basename(file), 10) !== process.pid
      : isWithin(file, locks);
  }

  #obstacle(): string | undefined {
    const { location, inputs } = this.#invocation.setup;
    if (process.platform !== "linux") return "the daemon can notice lost events only on Linux";
    if (!location.isBuild) return "there is no build to watch";
    // The outer build would end the daemon with the task, or trace it for ever.
    if (inputs.env[PARENT_BUILDS_VARIABLE]) return "a build that a task has started uses no daemon";
    if (realPathOf(location.rootDir) !== location.rootDir) return "the build's folder is reached through a link";
    return isWatched(location.rootDir, this.#stateDir.dir) ? undefined : "the build's state lies outside its folder";
  }
}
