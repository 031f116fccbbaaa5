import path from "node:path";
import { memoize } from "../../support/lazy.ts";
import { relativePath } from "../../support/paths.ts";
import { listSources, queriesFor } from "../files/query.ts";
import { readOptionalJson } from "../files/reading.ts";
import { type Dependency, type Locked, type LockGraph, type Manifest, type Ranges, rangesOf } from "./graph.ts";
import { once, parseJson } from "./parsers.ts";

interface Entry {
  fields: Record<string, string>;
  ranges: [name: string, range: string][];
}

type WorkspaceManifest = Manifest & { name?: string; workspaces?: string[] | { packages?: string[] } };

/** Yarn 1 leaves the workspace's packages out of its lockfile, so their manifests are read from `rootDir`. */
export function readYarnClassic(text: string, rootDir: string): LockGraph {
  const entries = parse(text);
  const manifestIn = (dir: string): WorkspaceManifest | undefined =>
    readOptionalJson(path.join(rootDir, dir, "package.json"));
  const dirsByName = memoize(() => {
    const { workspaces = [] } = manifestIn(".") ?? {};
    const patterns = (Array.isArray(workspaces) ? workspaces : (workspaces.packages ?? []))
      .filter((each) => !each.startsWith("!"))
      .map((each) => path.posix.join(each, "package.json"));
    const files = queriesFor(rootDir, patterns).flatMap((query) => listSources(query));
    const dirs = files.map((file) => relativePath(rootDir, path.dirname(file.path)) || ".");
    return new Map(dirs.map((dir) => [manifestIn(dir)?.name, dir]));
  });
  const dependency = ([name, range]: [string, string]): Dependency => {
    const found = external(`${name}@${range}`);
    const dir = found ? undefined : dirsByName().get(name);
    return { name, range, targets: found ? [found] : dir ? [linked(dir)] : [] };
  };
  const linked = once(
    (dir): Locked => ({
      id: `link:${dir}`,
      dir,
      dependencies: () => rangesOf({ ...manifestIn(dir), peerDependencies: {} }).map(dependency),
    }),
  );
  const external = once((descriptor): Locked | undefined => {
    const entry = entries.get(descriptor);
    if (!entry) return undefined;
    const { resolved = "", version, integrity } = entry.fields;
    return {
      id: resolved,
      content: `${version} ${integrity}`,
      dependencies: memoize(() => entry.ranges.map(dependency)),
    };
  });
  return {
    workspace: (dir) => (manifestIn(dir) ? linked(dir) : undefined),
    installed(record) {
      const { lockfileEntries } = parseJson(record) as { lockfileEntries?: Ranges };
      if (!lockfileEntries) throw new Error("Unknown format");
      return {
        find(_, { name, range, targets: [target] }) {
          const id = target?.dir ? target.id : lockfileEntries[`${name}@${range}`];
          return id === undefined ? undefined : { id, place: "" };
        },
      };
    },
  };
}

const WORD = /"(?:[^"\\]|\\.)*"|[^\s,"]+/g;

const parse = once((text) => {
  const entries = new Map<string, Entry>();
  let entry: Entry | undefined;
  for (const line of text.split("\n")) {
    if (/^\s*(?:#|$)/.test(line)) continue;
    const words = (line.replace(/:$/, "").match(WORD) ?? []).map((word): string =>
      word.startsWith('"') ? JSON.parse(word) : word,
    );
    const [name = "", value = ""] = words;
    if (/^\S.*:$/.test(line)) {
      entry = { fields: {}, ranges: [] };
      for (const descriptor of words) entries.set(descriptor, entry);
    } else if (!entry || !line.startsWith("  ")) throw new Error("Unknown format");
    else if (line.startsWith("    ")) entry.ranges.push([name, value]);
    else entry.fields[name] = value;
  }
  return entries;
});
