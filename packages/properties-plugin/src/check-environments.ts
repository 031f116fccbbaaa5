import { BuildError, CopyingTask, didYouMean, type Project, type Task } from "@tsbuild/runner";
import type { Choice } from "./choice.ts";
import { findEnvironments, relativeTo } from "./discovery.ts";
import { PROVIDED, unmetRequirementsOf } from "./requirements.ts";

export function registerCheckEnvironments(project: Project, choice: Choice): void {
  project.tasks.register("checkEnvironments", (task) => {
    task.group = "verification";
    task.description = "Checks that every environment has the properties and tokens that the tasks need.";
    task.coversSubprojects = true;
    const only = task.option("environments", { type: "list", description: "Check only these environments." });
    const provided = task.option("provided", {
      type: "list",
      description: "Properties that arrive only at deploy time.",
    });

    task.doLast(async ({ logger }) => {
      const found = findEnvironments(project, choice);
      const known = [...new Set([...found, choice.environment])];
      const unknown = only().find((name) => !known.includes(name));
      if (unknown !== undefined) {
        throw new BuildError(`There is no environment '${unknown}'.${didYouMean(unknown, known)}`, {
          remedy: `Choose from: ${known.join(", ")}.`,
        });
      }

      const sections: string[] = [];
      const standIns = Object.fromEntries(provided().map((name) => [name, PROVIDED]));
      for (const environment of only().length > 0 ? only() : found.length > 0 ? found : known) {
        const gaps = await gapsIn(project, { ...standIns, [choice.environmentProperty]: environment });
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

/** Each gap once, with the tasks that meet it. */
async function gapsIn(top: Project, properties: Record<string, string>): Promise<string[]> {
  let projects: readonly Project[];
  try {
    projects = await top.build.configureWith(properties);
  } catch (error) {
    return [describe(error)];
  }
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
  return Array.from(tasksByGap, ([gap, paths]) => `${gap} (for ${paths.join(", ")})`);
}

async function* gapsOf(task: Task): AsyncGenerator<string> {
  if (!task.enabled) return;
  for (const { heading, message } of await unmetRequirementsOf(task))
    yield `${heading?.includes("missing") ? "missing" : "invalid"} property ${message}`;
  if (!(task instanceof CopyingTask)) return;
  for (const { name, file, line } of task.findMissingTokens())
    yield `no value for the token ${name} in ${relativeTo(task.project, file)}:${line}`;
}

function describe(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof BuildError && error.remedy) return `${error.message} ${error.remedy}`;
  return error.cause === undefined ? error.message : `${error.message} ${describe(error.cause)}`;
}
