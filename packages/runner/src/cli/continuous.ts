import path from "node:path";
import { setFlagsFromString } from "node:v8";
import { Console } from "../console/console.ts";
import type { Screen } from "../console/terminal.ts";
import type { Emit } from "../events/events.ts";
import { maskingSecrets } from "../events/masking.ts";
import { ServiceHost } from "../phases/execution/services/service-host.ts";
import { abridge } from "../support/text.ts";
import type { WatchReport } from "../system/watching/watch-list.ts";
import { Watcher } from "../system/watching/watcher.ts";
import { Secrets } from "../text/secrets/secrets.ts";
import { BuildProcess } from "./build-process.ts";
import { handleSignals } from "./process-hooks.ts";
import { EXIT } from "./run-once.ts";

/**
 * Builds, waits for a change, and builds again. Each build is a process of its own, so no module, timer or leak of a
 * script outlives it, and this one stays small however long it runs. It has the screen, the keyboard and the services.
 */
export async function runContinuously(argv: readonly string[], screen: Screen): Promise<number> {
  // V8 would otherwise grow its young generation by 30 MB, for the sake of a process that mostly sleeps.
  setFlagsFromString("--semi-space-growth-factor=1");
  const signals = handleSignals();
  const { interrupt } = signals;
  let build: BuildProcess | undefined;
  let status: number = EXIT.interrupted;

  const { emit, conceal } = masking((event) => console.handle(event));
  const services = new ServiceHost(emit);
  const console: Console = new Console(screen, {
    type: (task, keys) => (services.has(task) ? services.type(task, keys) : build?.send({ type: "keys", keys })),
    restart: (task) => services.restart(task),
    quit() {
      if (!build && !interrupt.aborted) status = EXIT.success;
      signals.keyboard.interrupt();
    },
  });
  interrupt.addEventListener("abort", () => build?.signal(interrupt.reason));
  signals.onHurry.add(() => build?.signal(interrupt.reason)).add(() => services.processes.hurry());
  signals.onPause.add(() => build?.pause()).add(() => services.processes.pause());
  signals.onPause.add(() => console.stepAway());
  if (process.platform !== "win32") process.on("SIGWINCH", () => build?.signal("SIGWINCH"));

  const say = (text: string): void => console.write("stderr", `${text}\n`);
  const watcher = new Watcher(interrupt, (files) =>
    say(
      `Warning: every build changes ${names(files)}, which a task reads. Declare it as an output, or leave it out of the inputs.`,
    ),
  );
  for (let report: WatchReport | undefined; !interrupt.aborted; ) {
    build = new BuildProcess(argv, { console, services, conceal });
    const exit = await build.exit;
    if (interrupt.aborted || build.wasInterrupted) break;
    // If the build's process died, what the one before it read is the best guess.
    report = build.report ?? (report && { ...report, seen: undefined });
    build = undefined;
    if (!report) {
      status = exit || EXIT.failure;
      break;
    }
    const hint =
      report.queries.length + report.listings.length === 0
        ? " No task has read input files, so only the build's configuration is watched."
        : "";
    const changed = await watcher.nextChange(report, () => say(`\nWaiting for changes. Press Ctrl-C to stop.${hint}`));
    if (!interrupt.aborted) say(`\nChanged: ${names(changed)}`);
  }
  await services.stopAll(interrupt.reason);
  console.close();
  return status;
}

function names(files: readonly string[]): string {
  return abridge(
    files.map((file) => path.relative("", file) || "."),
    3,
  );
}

/** Masks the services' output with every secret that a build has told of. */
function masking(report: Emit): { emit: Emit; conceal(values: readonly string[]): void } {
  const secrets = new Secrets();
  const { emit, release } = maskingSecrets(secrets, report);
  return {
    emit(event) {
      if (event.type === "service" && (event.state === "exited" || event.state === "stopped")) release(event.task);
      emit(event);
    },
    conceal(values) {
      for (const value of values) secrets.conceal(value);
    },
  };
}
