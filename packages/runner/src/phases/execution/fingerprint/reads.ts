// What a task's actions read is known only after they have run. Each read has a key, from which a later build repeats it.
import path from "node:path";
import { parseReadKey, type Reads, readKey } from "../../../model/properties/reads.ts";
import type { TaskState } from "../../../model/task/state.ts";
import { hashOf, hashValues } from "../../../support/hash.ts";
import { relativePath, withRoot } from "../../../support/paths.ts";
import { type FileQuery, findFiles } from "../../../system/files/query.ts";
import { readOptionalText } from "../../../system/files/reading.ts";
import { digestOf, takeSnapshot } from "../../../system/files/snapshot.ts";
import { scriptsOf } from "../../configuration/scripts.ts";
import type { ExecutionContext } from "../context.ts";

/** What these reads would give now. */
export function repeatReads(keys: readonly string[], context: ExecutionContext): Reads {
  return new Map(keys.map((key) => [key, repeatRead(key, context)]));
}

/** Whether the read asked a project or the settings, which exist only once their scripts have run. */
export function needsScripts(key: string): boolean {
  return !/^(?:arguments|module|copied files)\0/.test(key);
}

function repeatRead(key: string, { rootDir, scripts, options, files }: ExecutionContext): string | undefined {
  const { kind, owner, name } = parseReadKey(key);
  if (needsScripts(key)) return scripts.build.host.readers.get(owner)?.(kind, name);
  if (kind === "arguments") return JSON.stringify(options.args);
  try {
    const query: FileQuery =
      kind === "module" ? { root: path.resolve(rootDir, name) } : JSON.parse(withRoot(name, rootDir));
    files.watchList?.addInputs([query]);
    if (kind === "module") return hashOf(readOptionalText(query.root) ?? "");
    return digestOf(takeSnapshot(findFiles(query, { followLinks: true }), undefined), rootDir);
  } catch {
    return "unreadable"; // The run that follows reports the error, if it still matters.
  }
}

/** Adds the modules that a task's scripts have loaded since planning, as with `await import()` in an action. */
export function addImportsOfActions(state: TaskState, reads: Reads, { scripts, rootDir }: ExecutionContext): void {
  for (const [file, hash] of (state.runsScriptCode && scripts.loader?.lateImportsOf(scriptsOf(state.project))) || [])
    reads.set(readKey({ kind: "module", owner: "", name: relativePath(rootDir, file) }), hash);
}

export function hashReads(reads: Reads): Record<string, string> {
  return hashValues(new Map(Array.from(reads, ([key, value]) => [key, encodeRead(value)])));
}

export function encodeRead(value: string | undefined): string {
  return JSON.stringify(value) ?? "unset";
}

export function describeRead(key: string, project: string): string {
  const { kind, owner, name } = parseReadKey(key);
  if (kind === "arguments") return "the list of arguments after --";
  if (kind === "copied files") return "a file that it copied";
  const subject = name.startsWith("\0") ? `${kind} (${name.slice(1)})` : `${kind} '${name}'`;
  return owner === "" || owner === project ? subject : `${subject} of ${owner}`;
}
