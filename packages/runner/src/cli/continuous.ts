import { fork } from "node:child_process";
import path from "node:path";
import { setFlagsFromString } from "node:v8";
import type { Screen } from "../console/terminal.ts";
import { COMMAND_FILE } from "../support/installation.ts";
import { abridge } from "../support/text.ts";
import { WATCHED_VARIABLE, type WatchReport } from "../system/watching/watch-list.ts";
import { Watcher } from "../system/watching/watcher.ts";
import { INTERRUPTS } from "./process-hooks.ts";
import { EXIT } from "./run-once.ts";

/**
 * Builds, waits for a change, and builds again. Each build is a process of its own, so no module, timer or leak of a
 * script outlives it, and this one stays small however long it runs.
 */
export async function runContinuously(argv: readonly string[], screen: Screen): Promise<number> {
  // V8 would otherwise grow its young generation by 30 MB, for the sake of a process that mostly sleeps.
  setFlagsFromString("--semi-space-growth-factor=1");
  const say = (text: string): void => screen.write("stderr", `${text}\n`);
  const names = (files: readonly string[]): string =>
    abridge(
      files.map((file) => path.relative("", file) || "."),
      3,
    );
  const stop = new AbortController();
  const watcher = new Watcher(stop.signal, (files) =>
    say(
      `Warning: every build changes ${names(files)}, which a task reads. Declare it as an output, or leave it out of the inputs.`,
    ),
  );
  let build: ReturnType<typeof startBuild> | undefined;
  let report: WatchReport | undefined;
  for (const signal of INTERRUPTS) {
    process.on(signal, () => {
      stop.abort();
      build?.stop(signal);
    });
  }

  while (!stop.signal.aborted) {
    build = startBuild(argv);
    // If the build's process died, what the one before it read is the best guess.
    report = (await build.report) ?? (report && { ...report, seen: undefined, hasServices: false });
    // Services keep a build's process up, and their output goes on while we wait.
    if (!report?.hasServices) await build.exit;
    if (stop.signal.aborted) break;
    if (!report) return (await build.exit) || EXIT.failure;
    const hint =
      report.queries.length + report.listings.length === 0
        ? " No task has read input files, so only scripts and properties are watched."
        : "";
    const changed = await watcher.nextChange(report, () => say(`\nWaiting for changes. Press Ctrl-C to stop.${hint}`));
    if (stop.signal.aborted) break;
    say(`\nChanged: ${names(changed)}`);
    build.stop("SIGTERM");
    await build.exit;
  }
  await build?.exit;
  return EXIT.interrupted;
}

function startBuild(argv: readonly string[]): {
  report: Promise<WatchReport | undefined>;
  exit: Promise<number | null>;
  stop(signal: NodeJS.Signals): void;
} {
  // In a group of its own, it gets a Ctrl-C once, from us, and not from the terminal as well.
  const child = fork(COMMAND_FILE, argv, {
    env: { ...process.env, [WATCHED_VARIABLE]: "1" },
    detached: process.platform !== "win32",
  });
  const exit = new Promise<number | null>((resolve) => child.on("close", resolve));
  const report = new Promise<WatchReport | undefined>((resolve) =>
    child.on("message", resolve).on("close", () => resolve(undefined)),
  );
  return { report, exit, stop: (signal) => child.kill(signal) };
}
