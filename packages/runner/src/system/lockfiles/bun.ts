import path from "node:path";
import type * as Jsonc from "jsonc-parser";
import { loadLibrary } from "../../support/installation.ts";
import { memoize } from "../../support/lazy.ts";
import { readOptionalText } from "../files/reading.ts";
import { type Dependency, type Locked, type LockGraph, type Manifest, rangesOf } from "./graph.ts";
import { once } from "./parsers.ts";

interface BunLock {
  lockfileVersion: number;
  workspaces: Record<string, Manifest & { name?: string }>;
  /** A key is the names that lead to the package, as in `parent/child`. */
  packages: Record<string, [id: string, ...rest: (string | Manifest)[]]>;
  patchedDependencies?: Record<string, string>;
}

/** Bun's lockfile names a patch without its hash, so patches are read from `rootDir`. It keeps no record of an install. */
export function readBun(text: string, rootDir: string): LockGraph {
  const errors: Jsonc.ParseError[] = [];
  const lock: BunLock = loadLibrary<typeof Jsonc>("jsonc-parser").parse(text, errors, { allowTrailingComma: true });
  if (errors.length > 0 || ![0, 1, 2].includes(lock.lockfileVersion)) throw new Error("Unknown format");
  const { workspaces, packages, patchedDependencies = {} } = lock;

  const dependenciesOf = (manifest: Manifest | undefined, key: string): Dependency[] => {
    const parents = key.match(/(?:@[^/]+\/)?[^/]+/g) ?? [];
    return rangesOf(manifest).map(([name, range]) => {
      const keys = [...parents, name].map((_, index) => [...parents.slice(0, index), name].join("/"));
      const found = keys.findLast((each) => each in packages);
      return { name, range, targets: found ? [locked(found)] : [] };
    });
  };
  const linked = once((dir): Locked => {
    const manifest = workspaces[dir === "." ? "" : dir];
    const key = dir === "." ? "" : (manifest?.name ?? "");
    return { id: `link:${dir}`, dir, dependencies: memoize(() => dependenciesOf(manifest, key)) };
  });
  const locked = once((key): Locked => {
    const [id = "", ...rest] = packages[key] ?? [];
    const dir = /^.[^@]*@workspace:(.*)/.exec(id)?.[1];
    if (dir !== undefined) return linked(dir || ".");
    const patch = patchedDependencies[id];
    const patchText = patch && readOptionalText(path.join(rootDir, patch))?.replaceAll("\r\n", "\n");
    const manifest = rest.find((each) => typeof each === "object");
    return {
      id,
      content: JSON.stringify([rest.findLast((each) => typeof each === "string"), patchText]),
      dependencies: memoize(() => dependenciesOf(manifest, key)),
    };
  });
  return { workspace: (dir) => (dir === "." || dir in workspaces ? linked(dir) : undefined) };
}
