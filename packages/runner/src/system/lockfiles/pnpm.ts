import path from "node:path";
import { memoize } from "../../support/lazy.ts";
import type { Dependency, Locked, LockGraph } from "./graph.ts";
import { once, parseYaml } from "./parsers.ts";

type Section = Record<string, string | { version: string }>;
type Importer = Partial<Record<"dependencies" | "devDependencies" | "optionalDependencies", Section>>;
type Package = Importer & { resolution?: Record<string, string>; os?: unknown; cpu?: unknown; libc?: unknown };

interface PnpmLock extends Importer {
  lockfileVersion: string;
  importers?: Record<string, Importer>;
  packages?: Record<string, Package>;
  snapshots?: Record<string, Importer>;
}

/** Versions 6 and 9. Catalogs and overrides show in the resolved versions, and a patch's hash is part of a package's key. */
export function readPnpm(text: string): LockGraph {
  const { workspace } = packagesIn(text);
  return {
    workspace,
    installed(record) {
      const installed = packagesIn(record);
      const dependenciesAt = (place: string): Dependency[] =>
        (installed.workspace(place) ?? installed.external(place))?.dependencies() ?? [];
      return {
        namesAt: (place) => dependenciesAt(place).map(({ name }) => name),
        find(place, { name }) {
          const found = dependenciesAt(place).find((each) => each.name === name)?.targets[0];
          return found && { id: found.id, place: found.dir ?? found.id };
        },
      };
    },
  };
}

function packagesIn(text: string): Record<"workspace" | "external", (key: string) => Locked | undefined> {
  // An earlier document locks pnpm itself.
  const lock = parseYaml(text.split(/^---$/m).at(-1) ?? "") as PnpmLock;
  if (!/^[69]\./.test(lock.lockfileVersion)) throw new Error("Unknown version");
  const { importers = { ".": lock }, packages = {}, snapshots = packages } = lock;

  const dependenciesOf = (entry: Importer | undefined, dir: string): Dependency[] =>
    Object.entries({ ...entry?.devDependencies, ...entry?.dependencies, ...entry?.optionalDependencies }).map(
      ([name, value]) => {
        const range = typeof value === "string" ? value : value.version;
        const target = range.startsWith("link:")
          ? linked(path.posix.join(dir, range.slice("link:".length)))
          : (external(`${name}@${range}`) ?? external(`/${name}@${range}`) ?? external(range));
        return { name, range, targets: target ? [target] : [] };
      },
    );
  const linked = once(
    (dir): Locked => ({ id: `link:${dir}`, dir, dependencies: memoize(() => dependenciesOf(importers[dir], dir)) }),
  );
  const external = once((id): Locked | undefined => {
    if (!(id in snapshots)) return undefined;
    const { resolution, os, cpu, libc } = packages[id] ?? packages[id.replace(/\(.*/, "")] ?? {};
    return {
      id,
      content: resolution?.integrity ?? JSON.stringify(resolution),
      isConditional: Boolean(os ?? cpu ?? libc),
      dependencies: memoize(() => dependenciesOf(snapshots[id], ".")),
    };
  });
  return { workspace: (dir) => (dir in importers ? linked(dir) : undefined), external };
}
