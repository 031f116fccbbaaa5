import { compileNamePatterns } from "../../system/files/patterns.ts";
import type { ProjectDescriptor } from "../settings/descriptor.ts";

/**
 * A test of tasks. `test` means that task in any project, `app#test` that of the project with this alias, or with this
 * path if it has none, and `//#test` the root's. `*` matches any text and a leading `!` excludes.
 */
export function compileTaskPatterns(
  patterns: readonly string[],
): (project: Pick<ProjectDescriptor, "path" | "alias">, name: string) => boolean {
  if (!patterns.some((pattern) => pattern.includes("#"))) {
    const matchesName = compileNamePatterns(patterns, false);
    return (_, name) => matchesName(name);
  }
  const qualified = patterns.map((pattern) => (pattern.includes("#") ? pattern : pattern.replace(/^!?/, "$&*#")));
  const matches = compileNamePatterns(qualified, false);
  return (project, name) => matches(qualifiedName(project, name));
}

export function qualifiedName({ path, alias }: Pick<ProjectDescriptor, "path" | "alias">, name: string): string {
  return `${path === ":" ? "//" : (alias ?? path)}#${name}`;
}
