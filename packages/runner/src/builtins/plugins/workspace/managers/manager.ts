import type { Environment } from "../environment.ts";
import type { Site, WorkspacePackage } from "../manifest.ts";
import type { Request } from "../ranges.ts";

/** What a package manager is made from. */
export interface ManagerSetup extends Site {
  root: WorkspacePackage;
  environment: Environment;
  /** As exact as the root's manifest or the lockfile tells it, such as `10.4.1` or just `9`. */
  version: string | undefined;
  warn(message: string): void;
}

/** A line of `scripts`. A part of one has no name. */
export interface Script {
  name: string | undefined;
  line: string;
}

/** All in which npm, pnpm, Bun and the two Yarns differ. */
export interface PackageManager {
  /** Its command. */
  name: "npm" | "pnpm" | "yarn" | "bun";

  /** The packages beside the root. */
  findPackages(): WorkspacePackage[];
  /** Whether two of them may have one name. */
  allowsNamesakes?: boolean;

  /** The range that it installs in place of the declared one, because of a catalog or an override. */
  effectiveRange?(name: string, range: string): string;
  /** Whether it would link the workspace's package of the requested name, not fetch one. */
  links(request: Request, candidate: WorkspacePackage): boolean;

  /** Whether it runs a script's `pre` or `post` script with it. */
  runsHook(hook: string, line: string): boolean;
  /** The program to give `-c` and a line, if not the system's shell. */
  shell?: string | undefined;
  /** The value that scripts get for `NODE_OPTIONS`. */
  nodeOptions?: string | undefined;
  /** Variables of its own, which may differ between checkouts. */
  variables?(dir: string): Record<string, string>;
  /** Its command line for a script that only it can run properly. That runs no `pre` or `post` script. */
  commandFor?(script: Script): string[] | undefined;
  /** The copy of it that the repository holds. */
  execPath?: string | undefined;
}
