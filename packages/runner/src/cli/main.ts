import { formatFailure } from "../console/failure-text.ts";
import { createPalette, createScreen, type Screen } from "../console/terminal.ts";
import { describeFailures } from "../events/failures.ts";
import { importModuleLibraries } from "../scripts/plug-n-play.ts";
import { isUsageError } from "../support/errors.ts";
import { VERSION } from "../support/installation.ts";
import { WATCHED_VARIABLE } from "./messages.ts";
import { parseCommandLine } from "./parse.ts";
import { EXIT, runOnce } from "./run-once.ts";

async function dispatch(argv: readonly string[], screen: Screen): Promise<number> {
  if (argv[0] === "--get-yargs-completions") return complete(argv.slice(1), screen);
  const commandLine = parseCommandLine(argv);
  const { help, version, completion, continuous, status, stop } = commandLine.options;
  const runningServices = process.env[WATCHED_VARIABLE];
  delete process.env[WATCHED_VARIABLE];

  if (help) screen.write("stdout", await (await import("./help.ts")).helpText());
  else if (version) screen.write("stdout", `${VERSION}\n`);
  else if (completion) screen.write("stdout", (await import("./completion.ts")).completionScript(process.env));
  else if (status || stop) await (await import("./daemons.ts")).manageDaemons(commandLine, screen);
  else if (continuous && !runningServices) return (await import("./continuous.ts")).runContinuously(argv, screen);
  else return runOnce(argv, commandLine, screen, runningServices ? JSON.parse(runningServices) : undefined);
  return EXIT.success;
}

async function complete(typed: readonly string[], screen: Screen): Promise<number> {
  for (const candidate of (await import("./completion.ts")).completions(typed))
    screen.write("stdout", `${candidate}\n`);
  return EXIT.success;
}

async function main(): Promise<void> {
  // A script's frame may lie below many of ours.
  Error.stackTraceLimit = 50;
  const screen = createScreen();
  let status: number;
  try {
    if (process.versions.pnp) await importModuleLibraries();
    status = await dispatch(process.argv.slice(2), screen);
  } catch (error) {
    const failures = describeFailures(error, process.cwd());
    for (const failure of failures)
      screen.write("stderr", `${formatFailure(failure, !isUsageError(error), createPalette(false))}\n`);
    status = isUsageError(error) ? EXIT.usage : EXIT.failure;
  }
  // A script may have left a timer or a server behind.
  process.exit(status);
}

void main();
