/**
 * Everything that `entry` leads to, each after what it imports, with the members of a cycle in one group. The last of
 * a group is the one by which it was entered. This is Tarjan's algorithm, as it is in the language's specification.
 */
export function importOrder<T>(entry: T, importsOf: (module: T) => readonly T[]): T[][] {
  const groups: T[][] = [];
  const finished: T[] = [];
  /** When each module was reached, or `Infinity` once it is in a group. */
  const reachedAt = new Map<T, number>();

  /** Returns the earliest of the ungrouped modules that this one leads to. */
  function visit(module: T): number {
    const own = reachedAt.size;
    const start = finished.length;
    reachedAt.set(module, own);
    let earliest = own;
    for (const imported of importsOf(module)) earliest = Math.min(earliest, reachedAt.get(imported) ?? visit(imported));
    finished.push(module);
    if (earliest === own) {
      const group = finished.splice(start);
      for (const member of group) reachedAt.set(member, Number.POSITIVE_INFINITY);
      groups.push(group);
    }
    return earliest;
  }

  visit(entry);
  return groups;
}
