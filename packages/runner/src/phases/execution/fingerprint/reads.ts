import path from "node:path";

import { parseReadKey, type Reads } from "../../../model/properties/reads.ts";
import { hashOf, hashValues } from "../../../support/hash.ts";
import { withRoot } from "../../../support/paths.ts";
import { type FileQuery, findFiles } from "../../../system/files/query.ts";
import { readOptionalText } from "../../../system/files/reading.ts";
import { digestOf, takeSnapshot } from "../../../system/files/snapshot.ts";
import type { Scripts, Watch } from "../options.ts";

/** What the reads of an earlier run would give now. */
export type RepeatReads = (keys: readonly string[]) => Reads;

export interface ReadSources {
  rootDir: string;
  args: readonly string[];
  scripts: Scripts;
  watch: Watch | undefined;
}

export function readRepeater({ rootDir, scripts, args, watch }: ReadSources): RepeatReads {
  function repeat(key: string): string | undefined {
    const { kind, owner, name } = parseReadKey(key);
    if (kind === "arguments") return JSON.stringify(args);
    if (kind !== "module" && kind !== "copied files") return scripts.build.host.readers.get(owner)?.(kind, name);
    try {
      if (kind === "module") {
        scripts.build.host.watch(path.resolve(rootDir, name));
        return hashOf(readOptionalText(path.resolve(rootDir, name)) ?? "");
      }
      const query: FileQuery = JSON.parse(withRoot(name, rootDir));
      watch?.reading([query]);
      return digestOf(takeSnapshot(findFiles(query, { followLinks: true }), undefined), rootDir);
    } catch {
      return "unreadable"; // The run that follows reports it, if it still matters.
    }
  }
  return (keys) => new Map(keys.map((key) => [key, repeat(key)]));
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
