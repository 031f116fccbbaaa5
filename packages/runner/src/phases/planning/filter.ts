import path from "node:path";
import type { Project } from "../../model/project/project.ts";
import { BuildError, UsageError } from "../../support/errors.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { isWithin, relativePath } from "../../support/paths.ts";
import { didYouMean } from "../../support/suggest.ts";
import { compileGlob, compileNamePatterns, rootPattern } from "../../system/files/patterns.ts";
import type { TaskFinder } from "./task-finder.ts";
import { closureOf, dependenciesOf } from "./upstream.ts";

/** One value of `--filter`, in pnpm's notation. */
interface Selector {
  text: string;
  excludes: boolean;
  name: string | undefined;
  folder: string | undefined;
  /** `...name` */
  withDependants: boolean;
  /** `name...` */
  withDependencies: boolean;
  /** `^` beside the dots leaves out the matched projects themselves. */
  withSelf: boolean;
}

/** The projects that any filter selects, or all if they only exclude, less those that any excludes. */
export async function filterProjects(filters: readonly string[], finder: TaskFinder): Promise<Set<Project>> {
  const selectors = filters.map(parseSelector);
  const projects = await finder.allProjects();
  const taken = new Set(selectors.every(({ excludes }) => excludes) ? projects : []);
  for (const selector of selectors.toSorted((a, b) => Number(a.excludes) - Number(b.excludes))) {
    const matched = match(selector, projects, finder.current.build.startDir);
    for (const project of await widen(matched, selector, projects, finder)) {
      if (selector.excludes) taken.delete(project);
      else taken.add(project);
    }
  }
  return taken;
}

function parseSelector(text: string): Selector {
  const [, not, before, subject = "", after] = /^(!)?(\.\.\.\^?)?(.*?)(\^?\.\.\.)?$/s.exec(text) ?? [];
  const isFolder = /^\.\.?(?:[\\/]|$)/.test(subject);
  const [, name, folder] = isFolder ? ["", undefined, subject] : (/^([^{}[\]]+)?(?:\{(.+)\})?$/.exec(subject) ?? []);
  if (name === undefined && folder === undefined) {
    throw new UsageError(`--filter takes a project's name, a pattern or a ./folder, not '${text}'.`, {
      remedy: text.includes("[")
        ? "For what changed since a git ref, use --affected=<ref>."
        : "Write 'name...' to add its dependencies, '...name' to add its dependants, or '!name' to leave it out.",
    });
  }
  return {
    text,
    excludes: not !== undefined,
    name,
    folder,
    withDependants: before !== undefined,
    withDependencies: after !== undefined,
    withSelf: !`${before}${after}`.includes("^"),
  };
}

function match(selector: Selector, all: readonly Project[], startDir: string): Project[] {
  const { name, folder } = selector;
  // A folder that only holds other projects is not what anybody means.
  const projects = all.filter(
    ({ descriptor, declarations }) =>
      descriptor.alias ?? declarations.script ?? (descriptor.children.size === 0 || !descriptor.parent),
  );
  const named = name === undefined ? projects : withName(name, projects);
  const matched = folder === undefined ? named : inFolder(folder, named, startDir);
  if (matched.length === 0) throw matchesNothing(selector, projects, startDir);
  return matched;
}

function nameOf({ descriptor }: Project): string {
  return descriptor.alias ?? descriptor.name;
}

/** The scope may be left out, if only one package has the rest of the name. */
function withName(pattern: string, projects: readonly Project[]): Project[] {
  const matching = (each: string): Project[] => {
    const matches = compileNamePatterns([each], false);
    return projects.filter((project) => matches(each.startsWith(":") ? project.path : nameOf(project)));
  };
  const exact = matching(pattern);
  const scoped = exact.length > 0 || /^@|\//.test(pattern) ? [] : matching(`@*/${pattern}`);
  return scoped.length === 1 ? scoped : exact;
}

function inFolder(pattern: string, projects: readonly Project[], startDir: string): Project[] {
  const { base, glob } = rootPattern(startDir, pattern.replace(/(?<=.)[\\/]+$/, ""));
  const matches = compileGlob(glob);
  const isPattern = glob !== "" || pattern.includes("*");
  return projects.filter(({ dir }) =>
    dir === base
      ? !isPattern || pattern.endsWith("**")
      : isPattern && isWithin(base, dir) && matches(relativePath(base, dir)),
  );
}

async function widen(
  matched: readonly Project[],
  { withDependants, withDependencies, withSelf }: Selector,
  projects: readonly Project[],
  finder: TaskFinder,
): Promise<Project[]> {
  const beyond = async (start: readonly Project[], next: Parameters<typeof closureOf>[1]): Promise<Project[]> => {
    const neighbours: Project[] = [];
    for (const project of start) neighbours.push(...(await next(project)));
    return [...(await closureOf(neighbours, next))];
  };
  const dependantsOf = new Map<Project, Project[]>();
  for (const project of withDependants ? projects : [])
    for (const dependency of await dependenciesOf(project, finder))
      getOrCreate(dependantsOf, dependency, () => []).push(project);

  const dependants = await beyond(matched, (project) => dependantsOf.get(project) ?? []);
  const dependencies = withDependencies
    ? await beyond([...matched, ...dependants], (project) => dependenciesOf(project, finder))
    : [];
  return [...(withSelf ? matched : []), ...dependants, ...dependencies];
}

function matchesNothing({ text, name, folder }: Selector, projects: readonly Project[], startDir: string): BuildError {
  const folders = projects.map(({ dir }) => relativePath(startDir, dir).replace(/^(?!\.\.)/, "./"));
  const names = projects.map(nameOf);
  const subject = folder ?? name ?? "";
  const asFolder = `./${relativePath(startDir, path.resolve(startDir, subject))}`;
  const guesses = [
    ...names.filter((each) => each.endsWith(`/${subject}`)),
    ...(folders.includes(asFolder) ? [asFolder] : []),
    ...(folders.some((each) => each.startsWith(`${asFolder}/`)) ? [`${asFolder}/**`] : []),
  ];
  const hint =
    guesses.length > 0
      ? ` Did you mean ${guesses.map((each) => `'${each}'`).join(" or ")}?`
      : didYouMean(
          subject,
          folder === undefined ? names.flatMap((each) => [each, each.replace(/^@.*\//, "")]) : folders,
        );
  return new BuildError(`--filter '${text}' matches no project.${hint}`, {
    remedy: "Run 'tsbuild projects' to list them.",
  });
}
