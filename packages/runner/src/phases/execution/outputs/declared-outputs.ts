import fs from "node:fs";
import path from "node:path";
import type { OutputSpec } from "../../../model/task/state.ts";
import { changing } from "../../../system/files/faults.ts";
import { compileQuery, type FoundFile, findFiles } from "../../../system/files/query.ts";

/** The folders below which what a task created is removed before it runs again. */
export function sweptRootsOf(outputs: readonly OutputSpec[]): string[] {
  return outputs.filter(({ kind }) => kind === "dir" || kind === "files").map(({ query }) => query.root);
}

export function namedFilesOf(outputs: readonly OutputSpec[]): string[] {
  return outputs.filter(({ kind }) => kind === "file").map(({ query }) => query.root);
}

export function compileOutputs(outputs: readonly OutputSpec[]): (file: string) => boolean {
  const tests = outputs.map(({ query }) => compileQuery(query).covers);
  return (file) => tests.some((covers) => covers(file));
}

/** Everything that lies under the outputs, whoever's it is. */
export function scanOutputs(outputs: readonly OutputSpec[]): FoundFile[] {
  return outputs.flatMap(({ kind, query }) =>
    kind === "managed" ? [] : findFiles(query, { followLinks: false, emptyFolders: true }),
  );
}

export function createOutputFolders(outputs: readonly OutputSpec[]): void {
  for (const { kind, query } of outputs) {
    const dir = kind === "dir" || query.include ? query.root : path.dirname(query.root);
    if (kind !== "managed") changing("create the output folder", dir, () => fs.mkdirSync(dir, { recursive: true }));
  }
}
