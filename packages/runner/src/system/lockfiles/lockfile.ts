import path from "node:path";
import { hashOf } from "../../support/hash.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { relativePath } from "../../support/paths.ts";
import { readOptionalFile, readOptionalText } from "../files/reading.ts";
import { readBun } from "./bun.ts";
import { foldersUpFrom, type Installed, type Locked, type LockGraph } from "./graph.ts";
import { readNpm } from "./npm.ts";
import { readPnpm } from "./pnpm.ts";
import { readYarnBerry } from "./yarn-berry.ts";
import { readYarnClassic } from "./yarn-classic.ts";

interface Format {
  read(text: string, rootDir: string): LockGraph;
  /** Where the package manager says what it installed, in `node_modules`. */
  records: string[];
}

const NPM: Format = { read: readNpm, records: [".package-lock.json"] };
const FORMATS: Record<string, Format> = {
  "pnpm-lock.yaml": { read: readPnpm, records: [".pnpm/lock.yaml"] },
  "package-lock.json": NPM,
  "npm-shrinkwrap.json": NPM,
  "bun.lock": { read: readBun, records: [] },
  "yarn.lock": {
    read: (text, rootDir) => (/^__metadata:/m.test(text) ? readYarnBerry : readYarnClassic)(text, rootDir),
    records: [".yarn-state.yml", ".yarn-integrity"],
  },
};

/**
 * A hash of what the package in `packageDir` gets from the lockfile, and of what the packages above it get, since Node
 * looks there too. An unknown format counts whole. `text` stands in for the file's own.
 */
export function lockfilePart(lockfile: string, packageDir: string, text?: string): string {
  const content = text === undefined ? textOf(lockfile) : normalize(text);
  try {
    const reached = new Set(startsOf(graphOf(lockfile, content), lockfile, packageDir));
    const lines = new Set<string>();
    for (const { id, content = "", dependencies } of reached) {
      if (content) lines.add(`${id} ${content}`);
      for (const { name, targets } of dependencies()) {
        for (const target of targets) {
          lines.add(`${id} > ${name} ${target.id}`);
          reached.add(target);
        }
      }
    }
    return hashOf([...lines].sort().join("\n"));
  } catch {
    return hashOf(content);
  }
}

/** Empty if what is installed agrees with the package's part of the lockfile, or nothing says. Otherwise a hash. */
export function installMismatch(lockfile: string, packageDir: string): string {
  const record = installRecordsOf(lockfile)
    .map(readOptionalText)
    .find((each) => each !== undefined);
  if (record === undefined) return "";
  const installedText = normalize(record);
  try {
    const graph = graphOf(lockfile, textOf(lockfile));
    const installed = graph.installed?.(installedText);
    if (!installed) return "";
    const { missing, hasOthers } = compare(startsOf(graph, lockfile, packageDir), installed);
    // The lockfile does not say what a wrong package brought with it, so the whole record counts.
    if (hasOthers) return hashOf(installedText);
    return missing.size > 0 ? hashOf([...missing].sort().join("\n")) : "";
  } catch {
    return hashOf(installedText);
  }
}

/** The files in which the lockfile's package manager may record an install. */
export function installRecordsOf(lockfile: string): string[] {
  const { records = [] } = FORMATS[path.basename(lockfile)] ?? {};
  return records.map((name) => path.join(path.dirname(lockfile), "node_modules", name));
}

function compare(starts: readonly Locked[], installed: Installed): { missing: Set<string>; hasOthers: boolean } {
  const missing = new Set<string>();
  const places = new Map(starts.map((each) => [each, each.dir ?? "."]));
  for (const [{ id, dependencies }, place] of places) {
    const wanted = dependencies();
    const isUnwanted = (name: string): boolean => !wanted.some((each) => each.name === name);
    if (installed.namesAt?.(place).some(isUnwanted)) return { missing, hasOthers: true };
    for (const dependency of wanted.filter(({ targets }) => targets.length > 0)) {
      const found = installed.find(place, dependency);
      const target = dependency.targets.find((each) => each.id === found?.id);
      if (found && !target) return { missing, hasOthers: true };
      if (found && target) places.set(target, target.dir ?? found.place);
      else if (!dependency.targets.some((each) => each.isConditional)) missing.add(`${id} > ${dependency.name}`);
    }
  }
  return { missing, hasOthers: false };
}

function startsOf(graph: LockGraph, lockfile: string, packageDir: string): Locked[] {
  const dirs = foldersUpFrom(relativePath(path.dirname(lockfile), packageDir) || ".");
  const starts = dirs.flatMap((dir) => graph.workspace(dir) ?? []);
  if (starts.length === 0) throw new Error("Not in the lockfile");
  return starts;
}

const graphs = new Map<string, Map<string, LockGraph | undefined>>();

function graphOf(lockfile: string, text: string): LockGraph {
  const byText = getOrCreate(graphs, lockfile, () => new Map());
  if (!byText.has(text)) {
    // A text that cannot be parsed is not tried again.
    byText.set(text, undefined);
    byText.set(text, FORMATS[path.basename(lockfile)]?.read(text, path.dirname(lockfile)));
  }
  const graph = byText.get(text);
  if (!graph) throw new Error("Unknown format");
  return graph;
}

/** Bun's older lockfile is binary, and decoding it would lose bytes. */
function textOf(lockfile: string): string {
  const bytes = readOptionalFile(lockfile) ?? Buffer.alloc(0);
  return lockfile.endsWith(".lockb") ? bytes.toString("base64") : normalize(bytes.toString());
}

function normalize(text: string): string {
  return text.replace(/^\uFEFF/, "").replaceAll("\r\n", "\n");
}
