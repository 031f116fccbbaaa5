import type { EntryStore } from "../../storage/cache/build-cache.ts";
import { hexHashOf } from "../../support/hash.ts";

/** The cache, as if it had only its remote part. */
export function remotePartOf(cache: EntryStore): EntryStore {
  return {
    places: cache.places.filter((place) => place === "remote"),
    pushes: cache.pushes,
    get: (...request) => cache.get(...request),
    inBackground: (work) => cache.inBackground(work),
    put: (...entry) => cache.put(...entry),
  };
}

/** Keys that only one run of a build looks up. What a failed task left travels under these, and is a hit for no other. */
export function privatePartOf(cache: EntryStore, build: string): EntryStore {
  const privately = (key: string): string => hexHashOf(`${build}\0${key}`);
  return {
    ...remotePartOf(cache),
    get: (place, key, ...rest) => cache.get(place, privately(key), ...rest),
    put: (manifest, ...rest) => cache.put({ ...manifest, key: privately(manifest.key) }, ...rest),
  };
}
