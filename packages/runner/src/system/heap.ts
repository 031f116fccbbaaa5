import type * as V8 from "node:v8";
import { loadLibrary } from "../support/installation.ts";

/**
 * V8 lets its heap grow to several times what is in use, which matters once that is a hundred megabytes.
 * This is not done from the start, because it costs time, and under other flags V8 refuses its code caches.
 */
export function collectGarbageSooner(): void {
  loadLibrary<typeof V8>("node:v8").setFlagsFromString("--optimize-for-size");
}
