// On Windows `Path` and `PATH` are one variable. `process.env` knows that, but a copy of it does not.

export type Environment = Readonly<Record<string, string | undefined>>;

const IGNORES_CASE = process.platform === "win32";

/** The same text for every spelling of one variable's name. */
export function variableKey(name: string): string {
  return IGNORES_CASE ? name.toUpperCase() : name;
}

/** A copy in which, as in `process.env`, any spelling of a name finds its value. */
export function copyEnvironment(env: Environment): Environment {
  const copy = mergeVariables(env);
  if (!IGNORES_CASE) return copy;
  const byKey = new Map(Object.entries(copy).map(([name, value]) => [variableKey(name), value]));
  return new Proxy(copy, { get: (_, name) => (typeof name === "string" ? byKey.get(variableKey(name)) : undefined) });
}

/** Later values replace earlier ones, `undefined` too. As on Windows itself, a name keeps its first spelling. */
export function mergeVariables<T>(...layers: (Readonly<Record<string, T>> | undefined)[]): Record<string, T> {
  if (!IGNORES_CASE) return Object.assign({}, ...layers);
  const merged = new Map<string, [string, T]>();
  for (const [name, value] of layers.flatMap((layer) => Object.entries(layer ?? {}))) {
    const key = variableKey(name);
    merged.set(key, [merged.get(key)?.[0] ?? name, value]);
  }
  return Object.fromEntries(merged.values());
}
