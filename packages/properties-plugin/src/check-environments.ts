import {
  BuildError,
  CopyingTask,
  didYouMean,
  Generate,
  type Project,
  type PropertyLayer,
  type Task,
} from "@tsbuild/runner";
import { attempt } from "./attempt.ts";
import { type Choice, PLACEHOLDER_PROPERTY } from "./choice.ts";
import { chosenEnvironments, findEnvironments, relativeTo } from "./discovery.ts";
import { readWarningsOf } from "./read-warnings.ts";
import { PROVIDED, unmetRequirementsOf } from "./requirements.ts";

export function registerCheckEnvironments(project: Project, choice: Choice): void {
  project.tasks.register("checkEnvironments", (task) => {
    task.group = "verification";
    task.description = "Checks that every environment has the properties and tokens that the tasks need.";
    task.coversSubprojects = true;
    const only = task.option("environments", {
      type: "list",
      description: "Check only these environments. prod+eu is a combination.",
    });
    const provided = task.option("provided", {
      type: "list",
      description: "Properties that arrive only at deploy time.",
    });

    task.doLast(async ({ logger }) => {
      const found = findEnvironments(project, choice);
      const known = [...new Set([...found, ...chosenEnvironments(project.build, choice)])];
      const wanted = only().map((name) => (known.includes(name) ? [name] : name.split("+")));
      const unknown = wanted.flat().find((name) => !known.includes(name));
      if (unknown !== undefined) {
        throw new BuildError(`There is no environment '${unknown}'.${didYouMean(unknown, known)}`, {
          remedy: `Choose from: ${known.join(", ")}.`,
        });
      }

      const sections: string[] = [];
      const placeholders = Object.fromEntries(provided().map((name) => [name, PROVIDED]));
      const checked = wanted.length > 0 ? wanted.map((names) => names.join()) : found.length > 0 ? found : known;
      for (const environment of checked) {
        const { gaps, warnings } = await findingsIn(project, {
          ...placeholders,
          [PLACEHOLDER_PROPERTY]: PROVIDED,
          [choice.environmentProperty]: environment,
        });
        for (const warning of warnings) logger.warn("%s: %s", environment, warning);
        if (gaps.length === 0) logger.lifecycle("%s: ok", environment);
        else sections.push([`${environment}:`, ...gaps.map((gap) => gap.replace(/^/gm, "  "))].join("\n"));
      }
      if (sections.length === 0) return;
      throw new BuildError(
        [
          `${sections.length === 1 ? "One environment has" : `${sections.length} environments have`} gaps.`,
          ...sections,
        ].join("\n"),
        {
          remedy:
            "Set each in that environment's properties file. Name those that arrive only at deploy time with --provided.",
        },
      );
    });
  });
}

async function findingsIn(
  top: Project,
  properties: Record<string, string>,
): Promise<{ gaps: string[]; warnings: string[] }> {
  let projects: readonly Project[];
  try {
    projects = await top.build.configureWith(properties);
  } catch (error) {
    return { gaps: [describe(error)], warnings: [] };
  }
  const gaps = await gapsIn(top, projects);
  // That configuration prints nothing itself.
  return { gaps, warnings: projects[0] ? [...readWarningsOf(projects[0].build)] : [] };
}

/** Each gap once, with the tasks that meet it. */
async function gapsIn(top: Project, projects: readonly Project[]): Promise<string[]> {
  const tasksByGap = new Map<string, string[]>();
  for (const { tasks, descriptor } of projects) {
    if (!descriptor.lineage.some(({ path }) => path === top.path)) continue;
    for (const handle of tasks.names.map((name) => tasks.named(name))) {
      const gaps: string[] = [];
      try {
        for await (const gap of gapsOf(handle.get())) gaps.push(gap);
      } catch (error) {
        gaps.push(describe(error));
      }
      for (const gap of new Set(gaps)) tasksByGap.set(gap, [...(tasksByGap.get(gap) ?? []), handle.path]);
    }
  }
  const gaps = Array.from(tasksByGap, ([gap, paths]) => `${gap} (for ${paths.join(", ")})`);
  return gaps.length === 0 ? [] : [...gaps, ...new Set(projects.flatMap(unreadFilesOf))];
}

function unreadFilesOf(project: Project): string[] {
  const isUnread = ({ hidesNames, values }: PropertyLayer): boolean =>
    hidesNames === true && attempt(() => values.size) === 0;
  return project.properties
    .layers()
    .filter(isUnread)
    .map(({ file = "" }) => `${relativeTo(project, file)} was not read: its binary form shows no names without a key`);
}

async function* gapsOf(task: Task): AsyncGenerator<string> {
  if (!task.enabled) return;
  for (const { heading, message } of await unmetRequirementsOf(task))
    yield `${heading?.includes("missing") ? "missing" : "invalid"} property ${message}`;
  if (task instanceof Generate) await task.render();
  if (!(task instanceof CopyingTask)) return;
  for (const { name, file, line } of task.findMissingTokens())
    yield `no value for the token ${name} in ${relativeTo(task.project, file)}:${line}`;
}

function describe(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof BuildError && error.remedy) return `${error.message} ${error.remedy}`;
  return error.cause === undefined ? error.message : `${error.message} ${describe(error.cause)}`;
}
