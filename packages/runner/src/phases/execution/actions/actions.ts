import { CopyRules } from "../../../model/copy/copy-rules.ts";
import { writeEntries } from "../../../model/copy/write-entries.ts";
import { type Reads, readKey, recordRead } from "../../../model/properties/reads.ts";
import { asPlugin, assertNotPromise, describeValue, expectString, inScope } from "../../../model/scope.ts";
import type { CopySpec, ExecOptions, ExecResult, TaskContext } from "../../../model/task/context.ts";
import type { TaskState } from "../../../model/task/state.ts";
import { BuildError, captureCallSite, raisedAt } from "../../../support/errors.ts";
import { displayPath, withoutRoot } from "../../../support/paths.ts";
import { sleep } from "../../../support/sleep.ts";
import { statOptional } from "../../../system/files/reading.ts";
import { type Command, describeCommand } from "../../../system/processes/command.ts";
import type { Child } from "../../../system/processes/processes.ts";
import type { ExecutionContext } from "../context.ts";
import { inputError } from "../fingerprint/inputs.ts";
import { repeatReads } from "../fingerprint/reads.ts";
import type { Tracing } from "../observation/tracing.ts";

/** How long an action gets to notice its signal before the build goes on without it. */
const GRACE_PERIOD = 1000;

/** One run of a task's actions, with everything that can end it early. */
export class Actions {
  /** What they have read. */
  readonly reads: Reads = new Map();
  /** The files that `context.copy` has read. */
  readonly copied: string[] = [];
  readonly commands: string[] = [];
  /** The names of the variables that they set for those commands. */
  readonly ownVariables: string[] = [];
  readonly #state: TaskState;
  readonly #context: ExecutionContext;
  readonly #tracing: Tracing | undefined;
  readonly #controller = new AbortController();
  readonly #children = new Set<Pick<Child, "stop">>();
  readonly #pending = new Set<Promise<unknown>>();

  constructor(state: TaskState, context: ExecutionContext, tracing: Tracing | undefined) {
    this.#tracing = tracing;
    this.#state = state;
    this.#context = context;
  }

  readonly adopt = (child: Pick<Child, "stop">): void => {
    this.#children.add(child);
  };

  /** `onLateFailure` hears of an error from something that an action left running. */
  async run(onLateFailure: (error: unknown) => void): Promise<void> {
    const { interrupt, onStall } = this.#context.supervision;
    const { timeout } = this.#state.flags;
    let isOver = false;
    let abort: (error: unknown) => void = () => {};
    const aborted = new Promise<never>((_, reject) => {
      abort = reject;
    });
    const fail = (error: unknown): void => (isOver ? onLateFailure(error) : abort(error));
    const interrupted = (): void => abort(new BuildError("The build was interrupted."));
    const stalled = (): void =>
      abort(
        new BuildError("An action is waiting for a promise that can never settle.", {
          remedy: "Make sure that every path through it resolves or rejects.",
        }),
      );
    const timedOut = (): void =>
      abort(
        new BuildError(`The task timed out after ${timeout} ms.`, {
          remedy: "Find what it was waiting for, or raise its timeout.",
        }),
      );
    const started = Date.now();
    const timer = timeout === undefined ? undefined : setTimeout(timedOut, Math.min(timeout, 2 ** 31 - 1));
    interrupt.addEventListener("abort", interrupted);
    onStall.add(stalled);

    const running = inScope({ task: this.#state, reads: this.reads, fail }, () => this.#runInOrder());
    try {
      await Promise.race([running, aborted]);
      // No timer can fire during synchronous work, and a child may exit with 0 when it is told to stop.
      if (timeout !== undefined && Date.now() - started > timeout) timedOut();
      if (interrupt.aborted) interrupted();
      await Promise.race([aborted, undefined]);
    } catch (error) {
      this.#controller.abort(error);
      await Promise.all(
        [...this.#children].map((child) => child.stop(interrupt.aborted ? interrupt.reason : "SIGTERM")),
      );
      await Promise.race([running.catch(() => {}), sleep(GRACE_PERIOD)]);
      throw error;
    } finally {
      isOver = true;
      aborted.catch(() => {});
      clearTimeout(timer);
      interrupt.removeEventListener("abort", interrupted);
      onStall.delete(stalled);
    }
  }

  async #runInOrder(): Promise<void> {
    const { firstActions, lastActions, task, handle, scriptCode } = this.#state;
    const context = this.#createContext();
    for (const action of [...firstActions, () => asPlugin(handle.plugin, () => task.run(context)), ...lastActions]) {
      context.signal.throwIfAborted();
      await action(context);
      // A command that was not awaited still belongs to this action.
      while (this.#pending.size > 0) await Promise.all(this.#pending);
    }
    // Node reports a rejection that nobody handled only on the next turn of the loop.
    if (scriptCode.actions) await new Promise((resolve) => setImmediate(resolve));
  }

  #createContext(): TaskContext {
    const { args } = this.#context.options;
    const exec: TaskContext["exec"] = (program, programArgs = [], options = {}) => {
      if (!Array.isArray(programArgs))
        throw new BuildError(`exec() takes its arguments as an array, but got ${describeValue(programArgs)}.`);
      const checked = programArgs.map((each) => expectString("An argument given to exec()", each));
      return this.#command(
        exec,
        { program: expectString("The program given to exec()", program), args: checked },
        options,
      );
    };
    const shell: TaskContext["shell"] = (line, options = {}) =>
      this.#command(shell, { line: expectString("The line given to shell()", line) }, options);
    return {
      exec,
      shell,
      copy: (configure) => this.#track(this.#copy(configure)),
      logger: this.#state.project.logger,
      signal: this.#controller.signal,
      get args() {
        recordRead({ kind: "arguments", owner: "", name: "" }, JSON.stringify(args));
        return args;
      },
    };
  }

  #command(
    caller: (...args: never[]) => unknown,
    command: Command,
    options: ExecOptions,
  ): ReturnType<TaskContext["exec"]> {
    this.#controller.signal.throwIfAborted();
    const site = captureCallSite(caller);
    this.commands.push(describeCommand(command));
    this.ownVariables.push(...Object.keys(options.env ?? {}));
    const start = (launch: Command): Promise<ExecResult> =>
      this.#context.commands.run(this.#state, command, options, this.adopt, launch);
    const result = this.#tracing?.run(command, start) ?? start(command);
    return this.#track(result.catch((error) => Promise.reject(raisedAt(site, error))));
  }

  /** The returned promise is a new one, so that a failure which the script ignores is still an unhandled rejection. */
  #track<T>(operation: Promise<T>): Promise<T> {
    const forget = (): unknown => this.#pending.delete(settled);
    const settled: Promise<unknown> = operation.then(forget, forget);
    this.#pending.add(settled);
    return operation.then((result) => result);
  }

  async #copy(configure: (spec: CopySpec) => void): Promise<void> {
    const { project, running: runtime } = this.#state;
    const { rootDir } = this.#context;
    const rules = new CopyRules(project);
    assertNotPromise("The callback of copy()", configure(rules));
    const destination = rules.destinationDir();
    const queries = rules.queries(destination);
    const missing = queries.find(({ root }) => !statOptional(root));
    if (missing) throw inputError(displayPath(rootDir, missing.root), "file or folder", false);

    const entries = rules.entries(destination, runtime);
    const fromTasks = rules.tasks.length === 0 ? [] : entries.map(({ source }) => ({ root: source }));
    for (const query of [...queries, ...fromTasks]) {
      const key = readKey({ kind: "copied files", owner: "", name: withoutRoot(JSON.stringify(query), rootDir) });
      if (!this.reads.has(key)) this.reads.set(key, repeatReads([key], this.#context).get(key));
    }
    for (const { source } of entries) this.copied.push(source);
    await writeEntries(entries, [], rules, this.#state.writing, this.#controller.signal);
  }
}
