import type { Probe } from "../../../storage/history/observed-inputs.ts";
import type { Stats } from "../../../system/files/stat.ts";

/** What observing a run came to, in either mode. */
export interface Findings {
  /** The files that it may have produced. */
  written: { path: string; stats: Stats; wasThere: boolean }[];
  /** The files that it changed after reading them, or that are not its to change. */
  rewritten: string[];
  /** What has to stay as it is. */
  probes: Map<string, Probe>;
  /** Why it cannot be recorded as a success, each as a clause to follow "because". */
  problems: string[];
}
