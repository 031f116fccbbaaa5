import fs from "node:fs";
import type * as Os from "node:os";
import path from "node:path";
import { BuiltIns } from "../builtins/reports/built-ins.ts";
import { ConsoleReporter } from "../console/console-reporter.ts";
import type { Screen } from "../console/terminal.ts";
import { Timeline } from "../console/timeline.ts";
import type { BuildEvent, Failure } from "../events/events.ts";
import * as api from "../index.ts";
import { locateBuild } from "../phases/initialization/locate.ts";
import { Invocation } from "../phases/invocation.ts";
import { runPipeline } from "../phases/pipeline.ts";
import { BuildError, isUsageError } from "../support/errors.ts";
import { loadLibrary } from "../support/installation.ts";
import { WatchList } from "../system/watching/watch-list.ts";
import { TEST_KIT_VARIABLE, type TestKitRequest } from "../testkit/protocol.ts";
import { DEFINITIONS } from "./option-table.ts";
import type { CommandLine } from "./parse.ts";
import { captureOutput, supervise } from "./process-hooks.ts";
import { consoleOptionsOf, propertyInputsOf, runOptionsOf } from "./run-options.ts";

export const EXIT = { success: 0, failure: 1, usage: 2, interrupted: 130 } as const;

/** Runs one build in this process, and returns its exit status. `isWatched`: a `--continuous` parent started it. */
export async function runOnce(commandLine: CommandLine, screen: Screen, isWatched: boolean): Promise<number> {
  const testKit: TestKitRequest | undefined = JSON.parse(process.env[TEST_KIT_VARIABLE] ?? "null") ?? undefined;
  delete process.env[TEST_KIT_VARIABLE];
  const env = { ...process.env };
  const watchList = isWatched ? new WatchList((report) => process.send?.(report)) : undefined;
  const timeline = testKit || commandLine.options.profile ? new Timeline() : undefined;

  // How to print is itself a matter of properties, so what reading those has to say must wait.
  const early: BuildEvent[] = [];
  let reporter: ConsoleReporter | undefined;
  const invocation = new Invocation({
    location: locateBuild(path.resolve(commandLine.options["project-dir"]?.at(-1) ?? "")),
    api,
    createBuiltIns: (tools) => new BuiltIns(tools),
    inputs: propertyInputsOf(commandLine, env),
    reservedOptions: new Set(DEFINITIONS.flatMap(([name, { yields }]) => (yields ? [] : name))),
    packages: testKit?.packages ?? {},
    watcher: watchList,
    report(event) {
      timeline?.handle(event);
      if (reporter) reporter.handle(event);
      else early.push(event);
    },
  });
  const startReporting = (property: Parameters<typeof consoleOptionsOf>[1]): void => {
    reporter ??= new ConsoleReporter(consoleOptionsOf(commandLine, property), screen, env);
    for (const event of early.splice(0)) reporter.handle(event);
  };

  const errors: unknown[] = [];
  const supervision = supervise((error) => errors.push(error));
  const finish = (failures: Failure[]): void => {
    startReporting(() => undefined);
    invocation.emit({ type: "finished", failures, interrupted: supervision.interrupt.aborted });
  };
  const onEarlyExit = (): void => {
    const culprit = new BuildError("A script or task ended the process before the build was over.", {
      remedy: "Throw an error instead of calling process.exit().",
    });
    finish(invocation.describe(culprit));
    watchList?.settled(false);
    process.exitCode = EXIT.failure;
  };
  process.on("exit", onEarlyExit);
  captureOutput(invocation.emit);

  let profileDir: string | undefined;
  try {
    const property = invocation.runnerProperties();
    startReporting(property);
    const options = runOptionsOf(commandLine, property, invocation.location.rootDir);
    if (options.lowPriority) lowerPriority();
    if (options.profile) profileDir = path.join(options.stateDir, "profile");
    await runPipeline(commandLine.words, options, invocation, supervision);
  } catch (error) {
    if (error !== supervision.interrupt.reason) errors.unshift(error);
  }
  process.off("exit", onEarlyExit);

  const failures = errors.flatMap((error) => invocation.describe(error));
  // A build that has reported to its watcher is over, and is interrupted only to stop its services.
  if (!(watchList?.isSent && supervision.interrupt.aborted && failures.length === 0)) finish(failures);
  if (timeline && profileDir) {
    const [page, trace] = (await import("../console/profile.ts")).writeProfile(
      profileDir,
      timeline,
      invocation.masked(failures),
    );
    screen.write("stderr", `Profile: ${page}\nChrome trace: ${trace}\n`);
  }
  if (testKit)
    fs.writeFileSync(
      testKit.resultsFile,
      JSON.stringify(Array.from(timeline?.tasks.values() ?? [], ({ name, outcome }) => ({ path: name, outcome }))),
    );
  await watchList?.sent();
  if (supervision.interrupt.aborted) return EXIT.interrupted;
  return errors.length === 0 ? EXIT.success : errors.some(isUsageError) ? EXIT.usage : EXIT.failure;
}

function lowerPriority(): void {
  const os = loadLibrary<typeof Os>("node:os");
  os.setPriority(Math.max(os.getPriority(), os.constants.priority.PRIORITY_BELOW_NORMAL));
}
