import path from "node:path";
import { BuildError, errorCode } from "../../support/errors.ts";
import { upwards } from "../../support/paths.ts";
import { isDirectory, lstatOptional } from "./reading.ts";

type Explanation = [why: string, remedy: string];

const FULL: Explanation = ["the disk is full", "Free some space there, and build again."];

function explain(code: string, file: string): Explanation | undefined {
  const nearest = (): string => upwards(path.dirname(file)).find((dir) => lstatOptional(dir)) ?? file;
  switch (code) {
    case "ENOSPC":
      return FULL;
    case "EDQUOT":
      return ["your quota on that disk is used up", FULL[1]];
    case "EFBIG":
      return ["it is larger than a file may be here", "Raise the limit (ulimit -f), or use another disk."];
    case "EROFS":
      return ["that file system is read-only", "Mount it writable, or choose another place."];
    case "EACCES":
    case "EPERM":
      return ["permission denied", `Make it and the folder ${nearest()} writable, or choose another place.`];
    case "EISDIR":
    case "ENOTEMPTY":
      return ["a folder is in its place", "Move that folder away, or choose another name."];
    case "ENOTDIR":
    case "EEXIST":
      return [
        `${isDirectory(nearest()) ? file : nearest()} is a file, where a folder is needed`,
        "Move that file away, or choose another folder.",
      ];
    default:
      return undefined;
  }
}

/** Puts a failure of the system to write or remove `file` into words, with a remedy. Any other error stays as it is. */
export function cannot(verb: string, file: string, error: unknown): unknown {
  const [why, remedy] = (error instanceof BuildError ? undefined : explain(errorCode(error) ?? "", file)) ?? [];
  return why === undefined ? error : new BuildError(`Cannot ${verb} ${file}: ${why}.`, { remedy });
}

/** Runs `change`, which concerns `file`, and explains its failure. */
export function changing<T>(verb: string, file: string, change: () => T): T {
  try {
    return change();
  } catch (error) {
    throw cannot(verb, file, error);
  }
}

/** The same for a failure in a script's own code, whose stack says where. */
export function withRemedy(error: unknown): unknown {
  const { dest, path: file = dest, syscall } = (error ?? {}) as { dest?: string; path?: string; syscall?: string };
  const [, remedy] = (syscall && explain(errorCode(error) ?? "", path.resolve(dest ?? file ?? ""))) || [];
  if (!remedy || !(error instanceof Error)) return error;
  return Object.assign(new BuildError(error.message, { remedy }), { stack: error.stack });
}
