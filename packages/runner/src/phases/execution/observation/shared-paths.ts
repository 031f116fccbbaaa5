import fs from "node:fs";
import path from "node:path";
import { ABSENT, LETTERS, type Probe, probeOf } from "../../../storage/history/observed-inputs.ts";
import { hashOf } from "../../../support/hash.ts";
import { absolutePath, isWithin, relativePath, upwards } from "../../../support/paths.ts";
import { CHUNK_SIZE, lstatOptional, readChunks } from "../../../system/files/reading.ts";
import type { FileState, Snapshot } from "../../../system/files/snapshot.ts";
import type { Places } from "./scratch-paths.ts";
import type { TaskView } from "./task-view.ts";

/**
 * An observed input in a form that suits any checkout: the letter of its probe, then a path. That starts with `./` or `../`
 * from the root, with `~/` from the home folder, with `^/` for a name that is in none of the folders above the root, or
 * is absolute.
 */
export type SharedPath = string;

/** Makes a result depend on the path of the checkout, for output files that mention it. */
export const THIS_CHECKOUT: SharedPath = "@";

const PROBES = new Map(Object.entries(LETTERS).map(([probe, letter]) => [letter as string, probe as Probe]));

export function sharedPathsOf(observedInputs: Snapshot, view: TaskView, { rootDir, home }: Places): SharedPath[] {
  const above = upwards(rootDir).slice(1);
  const shorten = (file: string, isAbsent: boolean): string => {
    if (isWithin(rootDir, file)) return `./${relativePath(rootDir, file)}`;
    const common = above.find((dir) => isWithin(dir, file));
    if (isWithin(home, file) && !(common && common !== home && isWithin(home, common))) {
      if (!isAbsent || common !== home) return `~/${relativePath(home, file)}`;
    }
    if (common === undefined) return file;
    const name = relativePath(common, file);
    if (
      isAbsent &&
      above.every((dir) => view.answer("path", absolutePath(dir, name)).content === ABSENT) &&
      (common !== above.at(-1) || !name.includes("/"))
    )
      return `^/${name}`;
    return common === above.at(-1) ? file : relativePath(rootDir, file);
  };
  return [
    ...new Set(
      Array.from(
        observedInputs,
        ([file, { content }]) => LETTERS[probeOf(content)] + shorten(file, content === ABSENT),
      ),
    ),
  ].sort();
}

export function pathsBehind(shared: SharedPath, { rootDir, home }: Places): string[] {
  const name = shared.slice(1);
  if (shared === THIS_CHECKOUT) return [];
  if (name.startsWith("^/"))
    return upwards(rootDir)
      .slice(1)
      .map((dir) => path.resolve(dir, name.slice(2)));
  return [name.startsWith("~/") ? path.resolve(home, name.slice(2)) : path.resolve(rootDir, name)];
}

/** The observed inputs here and now, and a digest of them that holds no path of the checkout unless that is asked for. */
export function answerAll(
  paths: readonly SharedPath[],
  view: TaskView,
  places: Places,
  known: Snapshot | undefined,
): { observedInputs: Snapshot; digest: string } {
  const observedInputs = new Map<string, FileState>();
  const answers = paths.map((shared) => {
    if (shared === THIS_CHECKOUT) return places.rootDir;
    const probe = PROBES.get(shared.charAt(0)) ?? "path";
    const contents = pathsBehind(shared, places).map((file) => {
      const earlier = known?.get(file);
      const state = view.answer(probe, file, earlier && probeOf(earlier.content) === probe ? earlier : undefined);
      if (probe !== "path" || !observedInputs.has(file)) observedInputs.set(file, state);
      return state.content;
    });
    return [...new Set(contents)].join();
  });
  return { observedInputs, digest: hashOf(answers.join("\0")) };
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
