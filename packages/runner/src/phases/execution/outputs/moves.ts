import type { Stats } from "../../../system/files/stat.ts";
import type { Collected } from "../steps/collect.ts";
import type { Journal } from "./journal.ts";

/** A file system's clock may lag this far behind, in ms. */
const TICK = 50;

/** A command may move or convert someone's file. The new path then holds the only copy, and is no mere product. */
export function accountForMoves(
  { products, hasConsumed }: Collected,
  before: ReadonlyMap<string, { stats: Stats }>,
  startedAt: number,
  journal: Journal,
): void {
  for (const [file, product] of products) {
    if (before.has(file) || journal.sources.has(file) || journal.installed.has(file)) continue;
    const { state } = product;
    const isOld = state.mtimeMs < startedAt - TICK;
    const hadAnotherName = (): boolean =>
      [...before].some(
        ([path, { stats }]) =>
          stats.ino === state.ino && stats.mtimeMs === state.mtimeMs && journal.claimOn(path)?.isSource !== false,
      );
    if (isOld && (hasConsumed || hadAnotherName())) journal.sources.add(file);
    // It will not match what is on disk, and so is kept aside like an edited product.
    else if (hasConsumed) product.state = { ...state, content: `?${state.content}`, size: -1 };
  }
}
