import TinyQueue from "tinyqueue";

/** What the scheduler needs to know of a task. `T` is the task's own type. */
export interface Schedulable<T> {
  readonly index: number;
  readonly wordIndex: number;
  readonly isRequired: boolean;
  readonly dependencies: readonly T[];
  readonly finalizers: readonly T[];
  readonly finalizes: readonly T[];
}

export interface ScheduleRules<T> {
  workers: number;
  continueAfterFailure: boolean;
  /** Whether the words of the command line keep their order around this task. */
  keepsWordOrder(task: T): boolean;
  needsWorker(task: T): boolean;
  predecessorsOf(task: T): readonly T[];
  conflicts(task: T, running: T): boolean;
  /** Hears of each task that will never start. */
  onDropped(task: T): void;
  remote?: RemoteRules<T> | undefined;
}

/** Tasks that other machines may run start without a worker, and take one only if they come back. */
export interface RemoteRules<T> {
  most: number;
  mayRunRemotely(task: T): boolean;
  /** A whole number. The highest leaves first. */
  priorityOf(task: T): number;
}

/** A task, or a barrier between two words of the command line. Barriers keep the number of edges linear. */
interface Step<T> {
  readonly task: T | undefined;
  readonly successors: Step<T>[];
  waitingFor: number;
  succeeded: boolean;
  /** A finalizer of a task that has started, or something that such a finalizer needs. */
  isForced: boolean;
  /** Needed by a finalizer whose task comes later in the order, so it cannot wait to find out. */
  isPresumed: boolean;
}

/** Decides what may start. It runs nothing, and knows only what it is told has finished. */
export class Scheduler<T extends Schedulable<T>> {
  readonly #rules: ScheduleRules<T>;
  readonly #steps: Step<T>[];
  readonly #ready = queueBy<T>((task) => task.index);
  readonly #readyWithoutWorker: T[] = [];
  readonly #readyForRemote = queueBy<T>(
    (task) => task.index - (this.#rules.remote?.priorityOf(task) ?? 0) * this.#steps.length,
  );
  readonly #remote = new Set<T>();
  readonly #returning = queueBy<{ task: T; resume(): void }>(({ task }) => task.index);
  /** The running tasks, each with those that could start but for it. */
  readonly #running = new Map<T, T[]>();
  #busyWorkers = 0;
  #unsettled: number;
  #mode: "normal" | "finalizers only" | "cancelled" = "normal";

  /** Every task comes after its predecessors in `tasks`, at its own `index`. */
  constructor(tasks: readonly T[], rules: ScheduleRules<T>) {
    this.#rules = rules;
    this.#steps = tasks.map(createStep);
    this.#unsettled = tasks.length;
    for (const task of tasks)
      for (const predecessor of rules.predecessorsOf(task)) link(this.#stepOf(predecessor), this.#stepOf(task));
    this.#linkWords(tasks);
    this.#linkTriggers(tasks);
    for (const task of tasks) if (this.#stepOf(task).waitingFor === 0) this.#enqueue(task);
  }

  get isDone(): boolean {
    return this.#unsettled === 0;
  }

  /** A task that may start now, which then counts as running. */
  next(): T | undefined {
    for (;;) {
      this.#resumeReturning();
      const leaving = this.#remote.size < (this.#rules.remote?.most ?? 0) ? this.#readyForRemote.pop() : undefined;
      const task = leaving ?? this.#readyWithoutWorker.shift() ?? (this.#hasFreeWorker ? this.#ready.pop() : undefined);
      if (task === undefined) return undefined;
      if (!this.isWanted(task)) {
        this.#rules.onDropped(task);
        this.#settle(task);
        continue;
      }
      const rival = [...this.#running].find(([other]) => this.#rules.conflicts(task, other));
      if (rival) {
        rival[1].push(task);
        continue;
      }
      this.#running.set(task, []);
      if (leaving) this.#remote.add(task);
      else if (this.#rules.needsWorker(task)) this.#busyWorkers++;
      this.#force(task.finalizers);
      return task;
    }
  }

  /** A running task has to run here after all. `resume` is called once it has a worker, at the latest by `next`. */
  recall(task: T, resume: () => void): void {
    if (this.#remote.has(task)) this.#returning.push({ task, resume });
    else resume();
  }

  finish(task: T, succeeded: boolean): void {
    for (const blocked of this.#running.get(task) ?? []) this.#enqueue(blocked);
    this.#running.delete(task);
    if (!this.#remote.delete(task) && this.#rules.needsWorker(task)) this.#busyWorkers--;
    this.#stepOf(task).succeeded = succeeded;
    if (!succeeded) this.noteFailure();
    this.#settle(task);
  }

  /** Also for a failure that comes after its task has finished, as a service's does. */
  noteFailure(): void {
    if (this.#mode === "normal" && !this.#rules.continueAfterFailure) this.#mode = "finalizers only";
  }

  /** Nothing more starts, not even finalizers. */
  cancel(): void {
    this.#mode = "cancelled";
  }

  /** Whether it would start now, if it had not yet. */
  isWanted(task: T): boolean {
    const { isForced, isPresumed } = this.#stepOf(task);
    const isNeeded = isForced ? this.#mode !== "cancelled" : this.#mode === "normal" && (task.isRequired || isPresumed);
    return isNeeded && task.dependencies.every((dependency) => this.#stepOf(dependency).succeeded);
  }

  get #hasFreeWorker(): boolean {
    return this.#busyWorkers < this.#rules.workers;
  }

  #resumeReturning(): void {
    while (this.#hasFreeWorker) {
      const first = this.#returning.pop();
      if (!first) return;
      this.#remote.delete(first.task);
      this.#busyWorkers++;
      first.resume();
    }
  }

  #force(tasks: readonly T[]): void {
    const pending = [...tasks];
    for (const task of pending) {
      if (this.#stepOf(task).isForced) continue;
      this.#stepOf(task).isForced = true;
      for (const dependency of task.dependencies) pending.push(dependency);
    }
  }

  #settle(task: T): void {
    this.#unsettled--;
    const settled = [this.#stepOf(task)];
    for (const step of settled) {
      for (const successor of step.successors) {
        if (--successor.waitingFor > 0) continue;
        if (successor.task) this.#enqueue(successor.task);
        else settled.push(successor);
      }
    }
  }

  #enqueue(task: T): void {
    if (this.#rules.remote?.mayRunRemotely(task)) this.#readyForRemote.push(task);
    else (this.#rules.needsWorker(task) ? this.#ready : this.#readyWithoutWorker).push(task);
  }

  /** A task that keeps word order waits for the tasks of all earlier words. Any other waits only for earlier tasks that keep it. */
  #linkWords(tasks: readonly T[]): void {
    type Gates = Record<"all" | "ordered", Step<T> | undefined>;
    let before: Gates = { all: undefined, ordered: undefined };
    let after: Gates = { ...before };
    tasks.forEach((task, index) => {
      if (task.wordIndex !== tasks[index - 1]?.wordIndex) before = { ...after };
      const step = this.#stepOf(task);
      const isOrdered = this.#rules.keepsWordOrder(task);
      const gate = isOrdered ? before.all : before.ordered;
      if (gate) link(gate, step);
      if (task.wordIndex === tasks.at(-1)?.wordIndex) return;
      for (const kind of isOrdered ? (["all", "ordered"] as const) : (["all"] as const)) {
        const earlier = before[kind];
        const own = (after[kind] !== earlier && after[kind]) || createStep<T>(undefined);
        if (earlier && after[kind] === earlier) link(earlier, own);
        link(step, own);
        after = { ...after, [kind]: own };
      }
    });
  }

  /** What only a finalizer needs waits for the tasks that it finalizes, to learn whether it is needed at all. */
  #linkTriggers(tasks: readonly T[]): void {
    for (const finalizer of tasks) {
      if (finalizer.finalizes.length === 0) continue;
      const needed = new Set(finalizer.dependencies);
      for (const task of needed) {
        if (task.isRequired) continue;
        for (const trigger of finalizer.finalizes) {
          if (trigger.index < task.index) link(this.#stepOf(trigger), this.#stepOf(task));
          else if (trigger !== task) this.#stepOf(task).isPresumed = true;
        }
        for (const dependency of task.dependencies) needed.add(dependency);
      }
    }
  }

  #stepOf(task: T): Step<T> {
    return this.#steps[task.index] as Step<T>;
  }
}

function createStep<T>(task: T | undefined): Step<T> {
  return { task, successors: [], waitingFor: 0, succeeded: false, isForced: false, isPresumed: false };
}

function link<T>(from: Step<T>, to: Step<T>): void {
  from.successors.push(to);
  to.waitingFor++;
}

/** A queue that gives the item of the lowest rank first. */
function queueBy<T>(rank: (item: T) => number): TinyQueue<T> {
  return new TinyQueue<T>([], (a, b) => rank(a) - rank(b));
}
