import path from "node:path";
import { parseReadKey, type Reads } from "../../model/properties/reads.ts";
import { optionValue } from "../../model/task/options.ts";
import type { OutputSpec, TaskState } from "../../model/task/state.ts";
import type { ScriptLoader } from "../../scripts/script-loader.ts";
import { hashOf } from "../../support/hash.ts";
import { SOURCE_HASH } from "../../support/installation.ts";
import { evaluate } from "../../support/lazy.ts";
import { isWithin, relativePath } from "../../support/paths.ts";
import { escapeJson } from "../../support/quoting.ts";
import { compileNamePatterns } from "../../system/files/patterns.ts";
import { type FileQuery, findFiles } from "../../system/files/query.ts";
import { digestOf, takeSnapshot } from "../../system/files/snapshot.ts";
import { configurersOf, scriptsOf } from "../configuration/scripts.ts";
import { serialize } from "./serialize.ts";
import type { Workplace } from "./workplace.ts";

/** Everything but files that is known to decide a task's result before it runs: as text, by a label for messages. */
export function valuesOf(
  state: TaskState,
  outputs: readonly OutputSpec[],
  upstream: ReadonlyMap<string, string>,
  work: Workplace,
): Map<string, string> {
  const values = new Map([["the version of tsbuild", SOURCE_HASH]]);
  const portable = (value: unknown, label: string): string => withoutRoot(serialize(value, label), work.rootDir);
  values.set(
    "its type or its declared outputs",
    portable([state.handle.type.name, outputs, state.keepsOutputs, state.cacheable], "its outputs"),
  );
  for (const [label, get] of state.settings) values.set(label, portable(get(), label));
  for (const [name, value] of state.inputProperties)
    values.set(`input property '${name}'`, serialize(evaluate(value), `input property '${name}'`));
  for (const name of state.options.keys()) values.set(`option --${name}`, serialize(optionValue(state, name), name));
  for (const [name, value] of variablesMatching(state.inputEnv, work))
    values.set(`environment variable '${name}'`, value);

  const addReads = (reads: Reads): void => {
    for (const [key, value] of reads)
      values.set(`${describeRead(key, state)}, read while configuring,`, encodeRead(value));
  };
  if (state.runsScriptCode) {
    const contents = new Map<string, string>();
    for (const script of scriptsOf(state.project)) work.loader.contentsOf(script, contents);
    for (const [file, hash] of contents) {
      const label = `script ${portableName(file, work.rootDir)}`;
      values.set(label, (values.get(label) ?? "") + hash);
    }
    for (const [name, value] of plainFieldsOf(state)) values.set(`field '${name}'`, withoutRoot(value, work.rootDir));
    for (const { outsideReads } of configurersOf(state.project).toReversed()) addReads(outsideReads);
  }
  for (const [key, value] of state.reads) values.set(describeRead(key, state), encodeRead(value));

  if (state.runsScriptCode || state.runsCommands) {
    values.set("the version of Node.js or the system", work.tools.platform);
    values.set("the lockfile", work.tools.lockfileFor(state.project.dir));
  }
  upstream.forEach((digest, label) => void values.set(label, digest));
  return values;
}

export function variablesMatching(patterns: readonly string[], { host }: Workplace): [string, string][] {
  if (patterns.length === 0) return [];
  const matches = compileNamePatterns(patterns);
  return Object.entries(host.inputs.env).filter(
    (entry): entry is [string, string] => entry[1] !== undefined && matches(entry[0]),
  );
}

export function hashValues(values: ReadonlyMap<string, string>): Record<string, string> {
  // A dictionary from the start: each task has labels of its own, for which V8 would otherwise make new shapes.
  const hashes: Record<string, string> = Object.create(null);
  values.forEach((text, label) => {
    hashes[label] = hashOf(text);
  });
  return hashes;
}

export function hashReads(reads: Reads): Record<string, string> {
  return hashValues(new Map(Array.from(reads, ([key, value]) => [key, encodeRead(value)])));
}

function encodeRead(value: string | undefined): string {
  return JSON.stringify(value) ?? "unset";
}

export function describeRead(key: string, state: TaskState): string {
  const { kind, owner, name } = parseReadKey(key);
  if (kind === "arguments") return "the list of arguments after --";
  if (kind === "copied files") return "a file that it copied";
  const subject = name.startsWith("\0") ? `${kind} (${name.slice(1)})` : `${kind} '${name}'`;
  return owner === "" || owner === state.project.ownerId ? subject : `${subject} of ${owner}`;
}

/** What the reads of an earlier run would give now. */
export function repeatReads(keys: readonly string[], work: Workplace): Reads {
  return new Map(keys.map((key) => [key, repeatRead(key, work)]));
}

export function repeatRead(key: string, { host, options, rootDir, loader, observer }: Workplace): string | undefined {
  const { kind, owner, name } = parseReadKey(key);
  if (kind === "arguments") return JSON.stringify(options.args);
  if (kind !== "module" && kind !== "copied files") return host.readers.get(owner)?.(kind, name);
  try {
    if (kind === "module") return moduleDigest(path.resolve(rootDir, name), loader);
    const query: FileQuery = JSON.parse(withRoot(name, rootDir));
    observer?.reading([query]);
    return digestOf(takeSnapshot(findFiles(query, { followLinks: true }), undefined), rootDir);
  } catch {
    return "unreadable"; // The run that follows reports it, if it still matters.
  }
}

export function moduleDigest(file: string, loader: ScriptLoader): string {
  return hashOf([...loader.contentsOf(file).values()].join());
}

const ROOT = "<root>";

export function withoutRoot(json: string, rootDir: string): string {
  return path.dirname(rootDir) === rootDir ? json : json.replaceAll(escapeJson(rootDir), ROOT);
}

function withRoot(json: string, rootDir: string): string {
  return json.replaceAll(ROOT, () => escapeJson(rootDir));
}

/** The same in every checkout, wherever packages and the user home are. */
function portableName(file: string, rootDir: string): string {
  const inPackage = file.lastIndexOf(`${path.sep}node_modules${path.sep}`);
  if (inPackage >= 0) return relativePath(file.slice(0, inPackage), file);
  return isWithin(rootDir, file) ? relativePath(rootDir, file) : path.basename(file);
}

/** A task type's settings. The scripts account for them already, unless they came from somewhere untracked. */
function plainFieldsOf({ task }: TaskState): [string, string][] {
  return Object.entries(task).flatMap(([name, value]) => {
    try {
      return name === "description" || name === "group" ? [] : [[name, serialize(value, name)]];
    } catch {
      return [];
    }
  });
}
