import fs from "node:fs";
import path from "node:path";
import { restoreEditorLinks } from "../builtins/init/editor-links.ts";
import type { Screen } from "../console/terminal.ts";
import { Timeline } from "../console/timeline.ts";
import type { BuildEvent, Failure } from "../events/events.ts";
import { locateBuild } from "../phases/initialization/locate.ts";
import { Invocation, type InvocationSetup } from "../phases/invocation.ts";
import { runPipeline } from "../phases/pipeline.ts";
import { BuildError, isUsageError } from "../support/errors.ts";
import { copyEnvironment } from "../system/processes/variables.ts";
import { TEST_KIT_VARIABLE, type TestKitRequest } from "../testkit/protocol.ts";
import type { RunningServices } from "./messages.ts";
import { DEFINITIONS } from "./option-table.ts";
import { type CommandLine, parseCommandLine } from "./parse.ts";
import { captureOutput, handleSignals, lowerPriority, superviseScripts } from "./process-hooks.ts";
import { consoleOptionsOf, propertyInputsOf, runOptionsOf } from "./run-options.ts";
import { LocalSession, type Session, type SessionTools } from "./session.ts";
import { Summaries } from "./summaries.ts";

export const EXIT = { success: 0, failure: 1, usage: 2, interrupted: 130 } as const;

/** Runs one build in this process, and returns its exit status. `runningServices` comes from a `--continuous` parent. */
export async function runOnce(
  argv: readonly string[],
  commandLine: CommandLine,
  screen: Screen,
  runningServices?: RunningServices,
): Promise<number> {
  const testKit: TestKitRequest | undefined = JSON.parse(process.env[TEST_KIT_VARIABLE] ?? "null") ?? undefined;
  delete process.env[TEST_KIT_VARIABLE];
  const env = copyEnvironment(process.env);
  const signals = handleSignals();
  const tools: SessionTools = { signals, emit: (event) => invocation.emit(event), secrets: () => invocation.secrets };
  const session: Session = runningServices
    ? new (await import("./watched-session.ts")).WatchedSession(runningServices, tools)
    : new LocalSession(screen, tools);
  const timeline = new Timeline();
  const summaries = new Summaries(commandLine, timeline, env);

  // How to print is itself a matter of properties, so what reading those has to say must wait.
  const early: BuildEvent[] = [];
  let successor: (() => Promise<number>) | undefined;
  let isReporting = false;
  const scripts: InvocationSetup["scripts"] = {};
  let undecided: BuildEvent[] | undefined;
  const invocationFor = (line: CommandLine): Invocation =>
    new Invocation({
      location: locateBuild(path.resolve(commandLine.options["project-dir"]?.at(-1) ?? "")),
      api: () => import("../index.ts"),
      async createBuiltIns(tools) {
        const { BuiltIns } = await import("../builtins/reports/built-ins.ts");
        return new BuiltIns({ ...tools, handOver: runningServices ? undefined : (run) => (successor = run) });
      },
      inputs: propertyInputsOf(line, env),
      reservedOptions: new Set(DEFINITIONS.flatMap(([name, { yields }]) => (yields ? [] : name))),
      packages: testKit?.packages ?? {},
      scripts,
      watchList: session.watchList,
      report(event) {
        if (event.type === "planned") decide(undecided);
        if (undecided) undecided.push(event);
        else report(event);
      },
    });
  const report = (event: BuildEvent): void => {
    timeline.handle(event);
    if (isReporting) session.report(event);
    else early.push(event);
  };
  const decide = (events: BuildEvent[] | undefined): void => {
    undecided = undefined;
    events?.forEach(report);
  };
  let invocation = invocationFor(commandLine);
  const startReporting = (property: Parameters<typeof consoleOptionsOf>[1]): void => {
    if (isReporting) return;
    session.begin(consoleOptionsOf(commandLine, property));
    isReporting = true;
    for (const event of early.splice(0)) session.report(event);
  };

  const errors: unknown[] = [];
  superviseScripts(signals, (error) => errors.push(error));
  const isInterrupted = (): boolean => signals.interrupt.aborted && !session.wasQuit;
  const finish = (failures: Failure[]): void => {
    decide(undecided);
    startReporting(() => undefined);
    // Ctrl-C is the ordinary way to stop services, so only the exit status tells of it.
    const interrupted = isInterrupted() && (runningServices !== undefined || !timeline.hasOnlyServicesLeft);
    try {
      summaries.write(failures, interrupted, invocation);
    } catch (error) {
      errors.push(error);
      failures.push(...invocation.describe(error));
    }
    invocation.emit({ type: "finished", failures, interrupted });
    session.end();
  };
  const onEarlyExit = (): void => {
    const culprit = new BuildError("A script or task ended the process before the build was over.", {
      remedy: "Throw an error instead of calling process.exit().",
    });
    finish(invocation.describe(culprit));
    process.exitCode = EXIT.failure;
  };
  process.on("exit", onEarlyExit);
  captureOutput(tools.emit);

  let profileDir: string | undefined;
  const build = async (line: CommandLine): Promise<void> => {
    const property = invocation.runnerProperties();
    startReporting(property);
    const options = runOptionsOf(line, property, invocation.location.rootDir);
    // The loader reports a script's files only the first time, so a second reading cannot be cached.
    if (line !== commandLine) options.configurationCache = false;
    summaries.options = options;
    if (options.lowPriority) lowerPriority();
    if (options.profile) profileDir = path.join(options.stateDir, "profile");
    await runPipeline(line.words, options, invocation, { ...signals, services: session.services });
  };
  // Only a configured build knows whether `--env` after a task is that task's own option, but the environment is needed
  // to configure it. So the option is first taken for ours, and if that gives no plan, for the task's.
  const buildWithOtherReading = async (failure: unknown): Promise<void> => {
    const first = { invocation, events: undecided };
    if (!first.events || signals.interrupt.aborted) throw failure;
    const line = parseCommandLine(argv, false);
    [invocation, undecided] = [invocationFor(line), []];
    await build(line).catch((error) => {
      if (!undecided) throw error;
      [invocation, undecided] = [first.invocation, first.events];
      throw failure;
    });
  };
  try {
    restoreEditorLinks(invocation.location.rootDir);
    if (commandLine.assumedEnv !== undefined) undecided = [];
    await build(commandLine).catch(buildWithOtherReading);
  } catch (error) {
    if (error !== signals.interrupt.reason) errors.unshift(error);
  }
  await session.close();
  await scripts.loader?.close();
  process.off("exit", onEarlyExit);

  const failures = errors.flatMap((error) => invocation.describe(error));
  finish(failures);
  if (profileDir) {
    const [page, trace] = (await import("../console/profile.ts")).writeProfile(
      profileDir,
      timeline,
      invocation.masked(failures),
    );
    session.screen.write("stderr", `Profile: ${page}\nChrome trace: ${trace}\n`);
  }
  if (testKit)
    fs.writeFileSync(
      testKit.resultsFile,
      JSON.stringify(Array.from(timeline.tasks.values(), ({ name, outcome }) => ({ path: name, outcome }))),
    );
  if (isInterrupted()) return EXIT.interrupted;
  if (successor && errors.length === 0) return successor();
  return errors.length === 0 ? EXIT.success : errors.some(isUsageError) ? EXIT.usage : EXIT.failure;
}
