import { callback, describeValue, expectString, lazy } from "../../model/scope.ts";
import type { ExecOptions, TaskContext } from "../../model/task/context.ts";
import { BUILT_IN, type TaskKind } from "../../model/task/state.ts";
import { Task } from "../../model/task/task.ts";
import { BuildError } from "../../support/errors.ts";
import { evaluate, type Lazy } from "../../support/lazy.ts";
import { type Command, type TerminalUse, withArguments } from "../../system/processes/command.ts";
import { mergeVariables } from "../../system/processes/variables.ts";

type Variables = Readonly<Record<string, Lazy<string | undefined>>>;

const TERMINAL_USES: readonly TerminalUse[] = ["none", "output", "interactive"];

const NO_COMMAND = {
  message: "There is no command to run.",
  remedy: 'Call command("program", "argument") or shell("a line").',
};

/**
 * Runs a command, with `node_modules/.bin` on the path. It always runs, unless it is `observed` or declares outputs.
 *
 * ```ts
 * task.command("tsc", "-p", ".");
 * ```
 */
export class Exec extends Task {
  /** @internal */
  static override readonly [BUILT_IN]: TaskKind = "command";

  #command: (() => Command) | undefined;
  #cwd: Lazy<string> = ".";
  #env: Variables = {};
  #untrackedEnv: Variables = {};
  #forwardsArgs = false;

  constructor() {
    super();
    const state = Task.stateOf(this);
    state.settings.set("its command", () => [
      this.invocation()[0],
      this.project.file(this.#cwd),
      evaluateAll(this.#env),
    ]);
    this.validate(() => (this.#command ? undefined : NO_COMMAND));
  }

  /**
   * Whether tsbuild watches what the command reads and writes, and so skips and caches it with nothing declared. Set it
   * for commands that only build or check. `settings.observe` sets it by name.
   */
  get observed(): boolean {
    return Task.stateOf(this).flags.observed;
  }

  set observed(observed: boolean) {
    this.assertOpen("observe");
    const state = Task.stateOf(this);
    state.flags.observed = observed && state.kind !== "service";
  }

  /**
   * What its commands get when tsbuild is on a terminal.
   *
   * - `"none"`, the default: pipes, and an empty input.
   * - `"output"`: a terminal for their output, and an empty input.
   * - `"interactive"`, the default for a `Service`: the keyboard too.
   */
  get terminal(): "none" | "output" | "interactive" {
    return Task.stateOf(this).flags.terminal;
  }

  set terminal(use: "none" | "output" | "interactive") {
    this.assertOpen("change the terminal of");
    if (!TERMINAL_USES.includes(use))
      throw new BuildError(`terminal must be "none", "output" or "interactive", but is ${describeValue(use)}.`);
    Task.stateOf(this).flags.terminal = use;
  }

  /** A program and its arguments, which no shell ever sees. */
  command(program: Lazy<string>, ...args: Lazy<string | readonly string[]>[]): this {
    this.assertOpen("change the command of");
    const [name, words] = [lazy(program), args.map(lazy)];
    this.#command = callback("command", () => ({
      program: expectString("The program given to command()", evaluate(name)),
      args: words.flatMap((each) => evaluate(each)).map((each) => expectString("An argument given to command()", each)),
    }));
    return this;
  }

  /** A line for the system's shell: `sh`, or `cmd.exe` on Windows. */
  shell(line: Lazy<string>): this {
    this.assertOpen("change the command of");
    const text = lazy(line);
    this.#command = callback("command", () => ({ line: expectString("The line given to shell()", evaluate(text)) }));
    return this;
  }

  /** The working folder. The default is the project's. */
  cwd(dir: Lazy<string>): this {
    this.assertOpen("change the command of");
    this.#cwd = lazy(dir);
    return this;
  }

  /** Sets variables; `undefined` removes one. They are inputs of the task, unless `tracked` is false. */
  env(variables: Variables, { tracked = true }: { tracked?: boolean } = {}): this {
    this.assertOpen("change the command of");
    const added = Object.fromEntries(Object.entries(variables).map(([name, value]) => [name, lazy(value)]));
    if (tracked) this.#env = mergeVariables(this.#env, added);
    else this.#untrackedEnv = mergeVariables(this.#untrackedEnv, added);
    return this;
  }

  /** Appends what follows `--` to the command, when the command line names this task itself. */
  forwardArgs(): this {
    this.assertOpen("change the command of");
    this.#forwardsArgs = true;
    return this;
  }

  override async run(context: TaskContext): Promise<void> {
    const [command, options] = this.invocation();
    await ("line" in command
      ? context.shell(command.line, options)
      : context.exec(command.program, command.args, options));
  }

  /** @internal */
  invocation(): [Command, ExecOptions] {
    const command = this.#command?.();
    if (!command) throw new BuildError(NO_COMMAND.message, NO_COMMAND);
    const extra = this.#forwardsArgs ? Task.stateOf(this).running.forwardedArgs : [];
    return [
      withArguments(command, extra),
      { cwd: this.project.file(this.#cwd), env: evaluateAll(mergeVariables(this.#untrackedEnv, this.#env)) },
    ];
  }
}

function evaluateAll(variables: Variables): Record<string, string | undefined> {
  return Object.fromEntries(Object.entries(variables).map(([name, value]) => [name, evaluate(value)]));
}
