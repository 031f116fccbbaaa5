import path from "node:path";
import { getOrCreate, memoize } from "../../support/lazy.ts";
import { readOptionalJson, readOptionalText } from "../files/reading.ts";
import { type Locked, type LockGraph, nameOf, placesFor, type Ranges } from "./graph.ts";
import { parseYaml } from "./parsers.ts";

interface Entry {
  resolution: string;
  checksum?: string;
  conditions?: string;
  dependencies?: Ranges;
}

/** Yarn 2 and later. Its lockfile keeps ranges as they were written, so catalogs and resolutions are read from `rootDir`. */
export function readYarnBerry(text: string, rootDir: string): LockGraph {
  const { __metadata, ...entries } = parseYaml(text) as Record<string, Entry>;
  const settings = parseYaml(readOptionalText(path.join(rootDir, ".yarnrc.yml")) ?? "") as {
    catalog?: Ranges;
    catalogs?: Record<string, Ranges>;
  } | null;
  const resolutions = Object.entries(
    readOptionalJson<{ resolutions?: Ranges }>(path.join(rootDir, "package.json"))?.resolutions ?? {},
  );
  const byDescriptor = new Map<string, Locked>();
  const byName = new Map<string, Locked[]>();
  const byDir = new Map<string, Locked>();

  const lookUp = (name: string, range: string): Locked | undefined => {
    const catalog = /^catalog:(.*)/.exec(range)?.[1];
    const actual =
      catalog === undefined ? range : (catalog ? settings?.catalogs?.[catalog] : settings?.catalog)?.[name];
    return byDescriptor.get(`${name}@${actual}`) ?? byDescriptor.get(`${name}@npm:${actual}`);
  };
  const targetsOf = (name: string, range: string): Locked[] => {
    const named = byName.get(name) ?? [];
    const replaced = resolutions
      .filter(([pattern]) => `/${pattern}@`.includes(`/${name}@`))
      .map(([, each]) => lookUp(name, each));
    const found = [lookUp(name, range), ...replaced].filter((each) => each !== undefined);
    // Yarn adds to the range of a local package or a patch, which is then known only by its name.
    if (found.length === 0 || replaced.includes(undefined)) return named;
    // It also patches some packages unasked, such as TypeScript.
    return [...found, ...named.filter(({ id }) => found.some((each) => isPatchOf(id, each.id)))];
  };
  for (const [descriptors, { resolution, checksum, conditions, dependencies = {} }] of Object.entries(entries)) {
    const locked: Locked = {
      id: resolution,
      content: checksum,
      dir: /^.[^@]*@workspace:(.*)/.exec(resolution)?.[1],
      isConditional: conditions !== undefined,
      dependencies: memoize(() =>
        Object.entries(dependencies).map(([name, range]) => ({ name, range, targets: targetsOf(name, range) })),
      ),
    };
    if (locked.dir) byDir.set(locked.dir, locked);
    for (const descriptor of descriptors.split(", ")) byDescriptor.set(descriptor, locked);
    for (const name of new Set(descriptors.split(", ").map(nameOf))) getOrCreate(byName, name, () => []).push(locked);
  }
  return {
    workspace: (dir) => byDir.get(dir),
    installed(record) {
      const { __metadata, ...state } = parseYaml(record) as Record<string, { locations: string[] }>;
      if (!__metadata) throw new Error("Unknown format");
      const ids = new Map(
        Object.entries(state).flatMap(([locator, { locations }]) =>
          locations.map((place) => [place, locator.replace(/@virtual:[^#]*#/, "@")]),
        ),
      );
      return {
        find(from, { name }) {
          const place = placesFor(name, from).find((each) => ids.has(each));
          return place === undefined ? undefined : { id: ids.get(place) ?? "", place };
        },
      };
    },
  };
}

function isPatchOf(locator: string, source: string): boolean {
  return locator.includes("@patch:") && decodeURIComponent(locator).includes(`@patch:${source}#`);
}
