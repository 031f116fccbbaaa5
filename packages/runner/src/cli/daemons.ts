import type { Screen } from "../console/terminal.ts";
import { plural } from "../support/text.ts";
import { tellDaemons } from "../system/daemon/client.ts";
import type { CommandLine } from "./parse.ts";
import { propertyInputsOf } from "./run-options.ts";

/** `--status` and `--stop`, which reach the daemons of all the user's checkouts. */
export async function manageDaemons(commandLine: CommandLine, screen: Screen): Promise<void> {
  const { userHome } = propertyInputsOf(commandLine, process.env);
  const type = commandLine.options.stop?.at(-1) === "true" ? "stop" : "status";
  const daemons = await tellDaemons(userHome, type);
  const row = (pid: unknown, version: string, dir: string): string =>
    `${String(pid).padStart(8)}  ${version.padEnd(8)}  ${dir}\n`;
  if (daemons.length === 0) screen.write("stdout", "No daemon is running.\n");
  else if (type === "stop") screen.write("stdout", `Stopped ${plural(daemons.length, "daemon")}.\n`);
  else {
    const rows = daemons.map(({ pid, version, rootDir }) => row(pid, version, rootDir));
    screen.write("stdout", row("PID", "VERSION", "CHECKOUT") + rows.join(""));
  }
}
