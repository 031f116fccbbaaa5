import fs from "node:fs";
import path from "node:path";
import { isFile, readOptionalText } from "../../../system/files/reading.ts";
import { type Command, describeCommand, type Environment } from "../../../system/processes/command.ts";
import { orNothing } from "../../../system/watching/watch-list.ts";

/** It fails the two calls by which a client finds the server, and hands any other to the real program. */
const SHIM = `#!/bin/sh
case " $* " in *" --version "* | *" get-sockname "*) exit 127 ;; esac
exec "$TSBUILD_WATCHMAN" "$@"
`;

/**
 * Variables that make Jest list files itself. What Watchman tells it comes through a socket, where no trace can follow.
 * Jest has no variable for this, but it crawls when the program fails. The shim is written to `shimDir`.
 */
export function hideWatchman(command: Command, env: Environment, shimDir: string): Environment {
  const { PATH = "" } = env;
  if (process.platform === "win32" || /(?<![\w.-])watchman(?![\w./])/.test(describeCommand(command))) return {};
  const real = PATH.split(path.delimiter)
    .map((dir) => path.resolve(dir, "watchman"))
    .find((file) => orNothing(() => isFile(file)));
  // A build that an observed command has started finds the outer build's shim.
  if (real === undefined || env.TSBUILD_WATCHMAN) return {};
  const shim = path.join(shimDir, "watchman");
  if (readOptionalText(shim) !== SHIM) {
    fs.mkdirSync(shimDir, { recursive: true });
    fs.writeFileSync(shim, SHIM, { mode: 0o755 });
  }
  return { PATH: shimDir + path.delimiter + PATH, TSBUILD_WATCHMAN: real };
}
