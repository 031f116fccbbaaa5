/** A task for an agent to run. It is small, plain data, and holds neither a command nor a secret. */
export interface Assignment {
  /** Tells this run of the build from all others. */
  readonly build: string;
  /** The task's path. */
  readonly task: string;
  /** The build's `-P` values, less secrets and tsbuild's own. */
  readonly properties: Readonly<Record<string, string>>;
  /** What the command line gave for the task's own options. */
  readonly options: Readonly<Record<string, string | number | boolean | readonly string[]>>;
  /** A hash of the task's inputs, which the agent's must match. */
  readonly inputs: string;
  /** Its outputs overlap another task's, so the agent starts nothing beside it. */
  readonly isExclusive: boolean;
}

/** An agent's answer, which is small and plain too. Files and output travel through the remote cache. */
export type Receipt =
  | { readonly outcome: "succeeded" | "failed" | "differs" }
  /** The build runs the task itself. It warns of one that was `refused`, but one that was `declined` is better there. */
  | { readonly outcome: "refused" | "declined"; readonly reason: string };

/** Takes tasks to other machines for `--distribute`. */
export interface Distributor {
  /** Called when the first task is ready to leave. If it rejects, the build shows why and runs its tasks itself. */
  connect(build: { readonly id: string; readonly signal: AbortSignal }): Promise<Dispatcher>;
}

/** One build's line to its agents. */
export interface Dispatcher {
  /** Has some agent's `run` called. If it rejects, the build shows why and runs the task itself. */
  dispatch(assignment: Assignment, options: DispatchOptions): Promise<Receipt>;
  /** Stops whatever agents are still doing for the build. */
  close(): Promise<void>;
}

export interface DispatchOptions {
  /** Above 0 and at most 1: how long a chain of tasks waits for this one, beside the build's longest. */
  readonly priority: number;
  /** To be told the name of the agent that has the task, at the latest with its receipt. */
  onAgent(name: string): void;
  /** False once the build is failing. If no agent has the task yet, `dispatch` should then reject. */
  isWanted(): boolean;
}

/** This checkout, at the service of other machines' builds. */
export interface Agent {
  /** How many assignments to run at once: the value of `--max-workers`. */
  readonly workers: number;
  /**
   * Restores what the task needs, runs it and pushes its result. A task that fails has a receipt like any other. This
   * rejects only if the run was cut short, so that another agent should try.
   */
  run(assignment: Assignment, signal: AbortSignal): Promise<Receipt>;
}
