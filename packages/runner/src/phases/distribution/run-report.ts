import type { Failure } from "../../events/events.ts";
import type { Assignment } from "../../model/settings/distribution.ts";
import type { EntryStore } from "../../storage/cache/build-cache.ts";
import type { Manifest } from "../../storage/cache/entry.ts";
import { hexHashOf } from "../../support/hash.ts";
import type { Hashes, Probes } from "./comparable-inputs.ts";

/** What a build needs to know when an agent's result is no plain hit. It can be large, so it travels as a cache entry. */
export interface Report {
  /** What the run turned out to read. */
  probes: Probes;
  hashes: Hashes;
  failures: Failure[];
}

type Parcel = Manifest & { report?: Report };

const keyOf = ({ build, task }: Assignment): string => hexHashOf(`report\0${build}\0${task}`);

export function pushReport(cache: EntryStore, assignment: Assignment, report: Report): void {
  const parcel: Parcel = { key: keyOf(assignment), items: [], log: [], report };
  cache.put(parcel, "", true);
}

export async function fetchReport(cache: EntryStore, assignment: Assignment): Promise<Report | undefined> {
  const parcel: Parcel | undefined = (await cache.get("remote", keyOf(assignment), assignment.task, () => {}))
    ?.manifest;
  return parcel?.report;
}
