import { memoize } from "../../support/lazy.ts";
import { type Locked, type LockGraph, type Manifest, placesFor, rangesOf } from "./graph.ts";
import { once, parseJson } from "./parsers.ts";

interface Package extends Manifest {
  version?: string;
  resolved?: string;
  integrity?: string;
  link?: boolean;
  os?: unknown;
  cpu?: unknown;
  libc?: unknown;
}

type Packages = Record<string, Package>;

/** Versions 2 and 3, which list every package by the folder that it is installed in. */
export function readNpm(text: string): LockGraph {
  const packages = packagesIn(text);
  const locked = once((place): Locked => {
    const entry = packages[place === "." ? "" : place];
    return {
      id: idOf(packages, place),
      dir: isWorkspace(place) ? place : undefined,
      isConditional: Boolean(entry?.os ?? entry?.cpu ?? entry?.libc),
      dependencies: memoize(() =>
        rangesOf(entry).map(([name, range]) => {
          const found = resolve(packages, name, place);
          return { name, range, targets: found === undefined ? [] : [locked(found)] };
        }),
      ),
    };
  });
  return {
    workspace: (dir) => (dir === "." || dir in packages ? locked(dir) : undefined),
    installed(record) {
      const installed = packagesIn(record);
      return {
        namesAt: (place) =>
          rangesOf(installed[place]).flatMap(([name]) => (resolve(installed, name, place) ? name : [])),
        find(from, { name }) {
          const place = resolve(installed, name, from);
          return place === undefined ? undefined : { id: idOf(installed, place), place };
        },
      };
    },
  };
}

function packagesIn(text: string): Packages {
  const { lockfileVersion, packages } = parseJson(text) as { lockfileVersion?: number; packages?: Packages };
  if (!packages || (lockfileVersion !== 2 && lockfileVersion !== 3)) throw new Error("Unknown version");
  return packages;
}

function resolve(packages: Packages, name: string, from: string): string | undefined {
  const place = placesFor(name, from).find((each) => each in packages);
  return place !== undefined && packages[place]?.link ? packages[place].resolved || "." : place;
}

function isWorkspace(place: string): boolean {
  return !place.split("/").includes("node_modules");
}

/** Without the folder, which changes when another package makes npm hoist differently. */
function idOf(packages: Packages, place: string): string {
  if (isWorkspace(place)) return `link:${place}`;
  const { version, integrity, resolved } = packages[place] ?? {};
  return `${place.split("node_modules/").at(-1)}@${version} ${integrity ?? resolved}`;
}
