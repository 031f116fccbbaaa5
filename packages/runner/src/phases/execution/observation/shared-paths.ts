import fs from "node:fs";
import path from "node:path";
import { ABSENT, LETTERS, probeOf } from "../../../storage/history/observed-inputs.ts";
import { hashOf } from "../../../support/hash.ts";
import { absolutePath, isWithin, relativePath, upwards } from "../../../support/paths.ts";
import { CHUNK_SIZE, lstatOptional, readChunks } from "../../../system/files/reading.ts";
import type { FileState, Snapshot } from "../../../system/files/snapshot.ts";
import type { Machine } from "./machine.ts";
import type { Places } from "./scratch-paths.ts";
import type { TaskView } from "./task-view.ts";

/**
 * An observed input in a form that suits any checkout: the letter of its probe, then a path. That starts with `./` or `../`
 * from the root, with `~/` from the home folder, with `^/` for a name that is in none of the folders above the root, or
 * is absolute. `X` and a name stands for the program that `PATH` finds.
 */
export type SharedPath = string;

/** Who may use a result: only this checkout, any machine with the same system, or any machine at all. */
export type Reach = "checkout" | "system" | "portable";

export interface Surroundings {
  places: Places;
  machine: Machine;
}

/** Makes a result depend on the path of the checkout, for output files that mention it. */
export const THIS_CHECKOUT: SharedPath = "@";
const PROGRAM = "X";

/** Package managers note times and paths in these. */
const INSTALL_RECORD =
  /node_modules\/\.(?:modules\.yaml|pnpm-workspace-state[^/]*|package-lock\.json|yarn-(?:integrity|state\.yml))$/;
/** What a generator puts in a hidden folder of `node_modules`, as Prisma does, is in no lockfile. */
const GENERATED_PACKAGE = /node_modules\/\.(?!pnpm|bin|store)[^/]+\//;

export function sharedPathsOf(
  inputs: Snapshot,
  view: TaskView,
  { places, machine }: Surroundings,
  reach: Reach,
): SharedPath[] {
  const shared = new Set<SharedPath>();
  const programs = new Set<string>();
  const outside: [string, string][] = [];
  const add = (file: string, content: string): unknown =>
    shared.add(LETTERS[probeOf(content)] + shorten(file, content === ABSENT, view, places));
  for (const [file, { content }] of inputs) {
    const name = relativePath(places.rootDir, file);
    const isInstalled = /(?:^|\/)node_modules(?:\/|$)/.test(name) && !GENERATED_PACKAGE.test(name);
    const isInCheckout = isWithin(places.top, file);
    const program = isInCheckout ? undefined : machine.programAt(file);
    if (reach === "checkout") add(file, content);
    else if (program) programs.add(program);
    else if (!isInCheckout) outside.push([file, content]);
    else if (!INSTALL_RECORD.test(name) && !(reach === "portable" && isInstalled)) add(file, content);
  }
  const programFiles = new Set(Array.from(programs, (name) => machine.find(name)));
  for (const [file, content] of reach === "portable" ? [] : outside)
    if (!programFiles.has(file) && !machine.isIrrelevant(file, content)) add(file, content);
  for (const name of programs) {
    const isMissing = reach === "portable" && !machine.find(name);
    if (!machine.isUtility(name) && !isMissing) shared.add(PROGRAM + name);
  }
  return [...shared].sort();
}

/** A program among these paths that keeps a result from being portable. */
export function findSystemProgram(paths: readonly SharedPath[]): string | undefined {
  return paths.find((each) => each.startsWith(PROGRAM) && each !== `${PROGRAM}node`)?.slice(1);
}

function shorten(file: string, isAbsent: boolean, view: TaskView, { rootDir, home }: Places): string {
  if (isWithin(rootDir, file)) return `./${relativePath(rootDir, file)}`;
  const above = upwards(rootDir).slice(1);
  const common = above.find((dir) => isWithin(dir, file));
  const isNearerToHome = isWithin(home, file) && !(common && common !== home && isWithin(home, common));
  if (isNearerToHome && (!isAbsent || common !== home)) return `~/${relativePath(home, file)}`;
  if (common === undefined) return file;
  const name = relativePath(common, file);
  const isAbsentAbove =
    isAbsent && above.every((dir) => view.answer("path", absolutePath(dir, name)).content === ABSENT);
  if (isAbsentAbove && (common !== above.at(-1) || !name.includes("/") || name.startsWith("node_modules/")))
    return `^/${name}`;
  return common === above.at(-1) ? file : relativePath(rootDir, file);
}

export function pathsBehind(shared: SharedPath, { places: { rootDir, home }, machine }: Surroundings): string[] {
  const name = shared.slice(1);
  if (shared === THIS_CHECKOUT) return [];
  if (shared.startsWith(PROGRAM)) return [machine.find(name) ?? []].flat();
  if (name.startsWith("^/"))
    return upwards(rootDir)
      .slice(1)
      .map((dir) => absolutePath(dir, name.slice(2)));
  return [name.startsWith("~/") ? absolutePath(home, name.slice(2)) : absolutePath(rootDir, name)];
}

/** A label for messages. */
export function describeSharedPath(shared: SharedPath): string {
  if (shared === THIS_CHECKOUT) return "the path of the checkout";
  const name = shared
    .slice(1)
    .replace(/^\.\//, "")
    .replace(/^\^\/(.*)/, "$1 above the checkout");
  if (shared.startsWith(PROGRAM)) return `the program ${name}`;
  return probeOf(shared).endsWith("listing") ? `the list of files in ${name || "."}` : name;
}

/** What is at these paths here and now: as inputs for a record, and as one answer for each, which holds no local path. */
export function answerAll(
  paths: readonly SharedPath[],
  view: TaskView,
  surroundings: Surroundings,
  known: Snapshot | undefined,
  reach: Reach,
): { observedInputs: Snapshot; answers: string[]; digest: string } {
  const observedInputs = new Map<string, FileState>();
  const answers = paths.map((shared) => {
    if (shared === THIS_CHECKOUT) return hashOf(surroundings.places.rootDir);
    const probe = probeOf(shared);
    const contents = pathsBehind(shared, surroundings).map((file) => {
      const earlier = known?.get(file);
      const state = view.answer(probe, file, earlier && probeOf(earlier.content) === probe ? earlier : undefined);
      if (probe !== "path" || !observedInputs.has(file)) observedInputs.set(file, state);
      // Windows has no executable bit.
      return reach === "portable" ? state.content.replace(/^x/, "f") : state.content;
    });
    return shared === `${PROGRAM}node` ? surroundings.machine.nodeVersion() : [...new Set(contents)].join();
  });
  return { observedInputs, answers, digest: hashOf(answers.join("\0")) };
}

/** Whether a file or a link holds this path, as it stands or as in a JSON string. */
export function mentions(file: string, dir: string): boolean {
  const stats = lstatOptional(file);
  if (!stats?.isFile()) return stats?.isSymbolicLink() === true && fs.readlinkSync(file).includes(dir);
  const spellings = [
    ...new Set([dir, JSON.stringify(dir).slice(1, -1), dir.replaceAll(path.sep, "/"), encodeURI(dir)]),
  ];
  // Each piece overlaps the next, so that no mention is cut in two.
  for (let start = 0; start < stats.size; start += CHUNK_SIZE / 2) {
    for (const piece of readChunks(file, Math.min(CHUNK_SIZE, stats.size - start), start))
      if (spellings.some((each) => piece.includes(each))) return true;
  }
  return false;
}
