/** Computes at the first call. Every call then gives that result, or throws that error. */
export function onDemand<T>(compute: () => T): () => T {
  let outcome: { result: T } | { error: unknown } | undefined;
  return () => {
    try {
      outcome ??= { result: compute() };
    } catch (error) {
      outcome = { error };
    }
    if ("error" in outcome) throw outcome.error;
    return outcome.result;
  };
}

/** A map that is computed when it is first looked into. */
export function mapOnDemand<K, V>(compute: () => Map<K, V>): ReadonlyMap<K, V> {
  const map = onDemand(compute);
  return {
    get size() {
      return map().size;
    },
    has: (key) => map().has(key),
    get: (key) => map().get(key),
    keys: () => map().keys(),
    values: () => map().values(),
    entries: () => map().entries(),
    forEach: (visit, self) => map().forEach(visit, self),
    [Symbol.iterator]: () => map().entries(),
  };
}
