import { compileWildcards } from "../../system/files/patterns.ts";

/**
 * The patterns to write for one list of variables. In Turborepo a `!` holds only within its list. Here a task has one
 * list, so an exclusion has to go if it would cancel any of `others`.
 */
export function withoutCancelling(patterns: readonly string[], others: readonly string[], lost: Set<string>): string[] {
  const hasNames = patterns.some((pattern) => !pattern.startsWith("!"));
  return patterns.filter((pattern) => {
    if (!pattern.startsWith("!")) return true;
    const cancelled = others.find((other) => !other.startsWith("!") && mayOverlap(pattern.slice(1), other));
    if (cancelled !== undefined)
      lost.add(`'${pattern}' among variables: here it would cancel '${cancelled}' of another list`);
    else if (!hasNames) lost.add(`'${pattern}' among variables: its list has nothing to take it from`);
    return hasNames && cancelled === undefined;
  });
}

function mayOverlap(a: string, b: string): boolean {
  if (!a.includes("*") || !b.includes("*")) return compileWildcards(a, false)(b) || compileWildcards(b, false)(a);
  const [startOfA = "", startOfB = ""] = [a, b].map((pattern) => pattern.slice(0, pattern.indexOf("*")));
  return startOfA.startsWith(startOfB) || startOfB.startsWith(startOfA);
}
