import type { Probe } from "../../../storage/history/observed-inputs.ts";
import type { Stats } from "../../../system/files/stat.ts";

/** What a run was observed to do, in either mode. */
export interface Findings {
  /** The files that it may have produced. */
  written: { path: string; stats: Stats; wasThere: boolean }[];
  /** Scratch files that it wrote, and that may be an incremental tool's state. */
  scratchState: string[];
  /** The folders of the tools' caches that it used. */
  caches: Set<string>;
  /** The files that it changed after reading them, or that are not its to change. */
  rewritten: string[];
  /** Its inputs, each with the way to check it. */
  probes: Map<string, Probe>;
  /** Why it cannot be recorded as a success, each as a clause to follow "because". */
  problems: string[];
}

export function noFindings(): Findings {
  return { written: [], scratchState: [], caches: new Set(), rewritten: [], probes: new Map(), problems: [] };
}
