import path from "node:path";
import type * as Yaml from "yaml";
import { BuildError } from "../../../api.ts";
import { messageOf } from "../../../support/errors.ts";
import { loadLibrary } from "../../../support/installation.ts";
import { absolutePath, displayPath } from "../../../support/paths.ts";
import type { TrackedFiles } from "./tracked-files.ts";

export interface Manifest {
  name?: string;
  version?: string;
  [field: string]: unknown;
}

export interface WorkspacePackage {
  /** Such as `:packages:app`. */
  projectPath: string;
  dir: string;
  manifest: Manifest;
}

/** The root of a workspace, and the way to look at it. */
export interface Site {
  rootDir: string;
  trackedFiles: TrackedFiles;
}

/** The package in a folder, given from the root with forward slashes, if it has one of these manifests. */
export function readPackage(
  site: Site,
  folder: string,
  names: readonly string[] = ["package.json"],
): WorkspacePackage | undefined {
  const dir = absolutePath(site.rootDir, folder);
  for (const name of names) {
    const file = dir + path.sep + name;
    const text = site.trackedFiles.read(file);
    if (text === undefined) continue;
    if (/(?:^|\/)\.\.(?:\/|$)|:/.test(folder)) {
      throw new BuildError(`The workspace package in ${folder} cannot be a project.`, {
        remedy: "Keep packages below settings.ts, in folders without colons.",
      });
    }
    const parse = name.endsWith(".json") ? parseJson : parseYaml;
    const manifest = recordOf(parse(text, displayPath(site.rootDir, file)));
    return { projectPath: `:${folder.replaceAll("/", ":")}`, dir, manifest };
  }
  return undefined;
}

/** The patterns of a manifest's `workspaces`. */
export function workspacesOf({ manifest: { workspaces }, projectPath }: WorkspacePackage): string[] {
  const patterns =
    typeof workspaces === "object" && !Array.isArray(workspaces) ? recordOf(workspaces).packages : workspaces;
  const file = [...projectPath.split(":").filter(Boolean), "package.json"].join("/");
  return expectPatterns(patterns ?? [], `'workspaces' in ${file}`);
}

export function expectPatterns(patterns: unknown, where: string): string[] {
  if (Array.isArray(patterns) && patterns.every((pattern) => typeof pattern === "string")) return patterns;
  throw new BuildError(`${where} is not a list of patterns.`, { remedy: 'Write a list, such as ["packages/*"].' });
}

/** An object's fields, or none for anything else. */
export function recordOf(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>) : {};
}

/** The fields of an object that hold text, as those of `scripts` and `dependencies` should. */
export function textsOf(value: unknown): Map<string, string> {
  const texts = new Map<string, string>();
  const fields = recordOf(value);
  for (const name in fields) if (typeof fields[name] === "string") texts.set(name, fields[name]);
  return texts;
}

function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const line = position === undefined ? "" : `:${text.slice(0, Number(position)).split("\n").length}`;
    throw new BuildError(`${name}${line} is not valid JSON: ${messageOf(error)}`, { remedy: "Correct the file." });
  }
}

export function parseYaml(text: string, name: string): unknown {
  try {
    return loadLibrary<typeof Yaml>("yaml").parse(text);
  } catch (error) {
    throw new BuildError(`${name} is not valid YAML: ${messageOf(error)}`, { remedy: "Correct the file." });
  }
}
