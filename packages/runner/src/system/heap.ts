import type * as V8 from "node:v8";
import { loadLibrary } from "../support/installation.ts";
import { memoize } from "../support/lazy.ts";

const MANY_PATHS = 40_000;

const collectGarbageSooner = memoize(() =>
  loadLibrary<typeof V8>("node:v8").setFlagsFromString("--optimize-for-size --heap-growing-percent=10"),
);

/**
 * Call this as a list of paths grows. V8 lets its heap reach several times what is in use, which matters for a long list.
 * Its flags are not set from the start, because they cost time, and V8 then refuses its code caches.
 */
export function limitHeapFor(pathCount: number): void {
  if (pathCount >= MANY_PATHS) collectGarbageSooner();
}
