import type { Project } from "../../../api.ts";

const RUNS_EVERY_PACKAGE =
  /\b(?:tsbuild|turbo|nx|lerna)\s|\bpnpm\b.*\s(?:-r|--recursive)\b|\s(?:--workspaces|-ws)\b|\byarn workspaces\b/;
const RUNS_SOME_PACKAGES = /\bnpm\b.*\s(?:-w|--workspace)[\s=]|\bpnpm\b.*\s(?:-F|--filter)[\s=]|\byarn workspace\s/;
/** Without variables or another program in front, and without a choice of packages. */
const PLAIN = /^\s*(?:npx |p?npm|yarn|tsbuild|turbo|nx|lerna)(?!.*\s(?:--filter|--scope|--projects|--exclude)\b)/;

/** `"build": "tsbuild build"` would recurse, and `"build": "pnpm -r build"` in the root would do all the work twice. */
export function delegates(project: Project, name: string, scripts: ReadonlyMap<string, string>): boolean {
  const line = scripts.get(name) ?? "";
  const commands = line.split(/&&|\|\||;/).filter((command) => command.trim() !== "");
  const delegating = commands.filter((command) => startsAgain(command, name, project.path === ":"));
  if (delegating.length === 0) return false;

  const hooks = [`pre${name}`, `post${name}`].filter((hook) => scripts.has(hook));
  const isLossless = hooks.length === 0 && commands.every((each) => delegating.includes(each) && PLAIN.test(each));
  // If a package manager is running this very script, the rest of it is being done.
  if (isLossless || process.env.npm_lifecycle_script === line) return true;
  project.taskGraph.whenReady(({ tasks }) => {
    if (!tasks.some((task) => task.name === name)) return;
    const left = [line, ...hooks].map((each) => `'${each}'`).join(", ");
    project.logger.warn(
      "%s",
      `The script '${name}' of ${project} is not a task, because it would start '${name}' again. So this did not run: ${left}. Move its other commands into a script of their own.`,
    );
  });
  return true;
}

function startsAgain(command: string, name: string, isRoot: boolean): boolean {
  const words = command.split(/[\s"'=,]+/);
  if (/\btsbuild\s/.test(command))
    return words.some((word) => word === name || (isRoot && word.endsWith(`:${name}`) && /^[:@]/.test(word)));
  return isRoot && words.includes(name) && (RUNS_EVERY_PACKAGE.test(command) || RUNS_SOME_PACKAGES.test(command));
}
