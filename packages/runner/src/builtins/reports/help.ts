import type { TaskHandle } from "../../model/task/handle.ts";
import type { OptionSpec } from "../../model/task/options.ts";
import type { Task } from "../../model/task/task.ts";
import { VERSION } from "../../support/installation.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { alignColumns, indent } from "../../support/text.ts";
import type { ReportTools } from "./report-tools.ts";

const WELCOME = `tsbuild ${VERSION}

  tsbuild <task>...             Run tasks
  tsbuild tasks                 List the tasks
  tsbuild help --task <task>    Describe a task and its options
  tsbuild init                  Start a build in this folder
  tsbuild --help                List the options of the command line`;

export function configureHelp(task: Task, { planner }: ReportTools): void {
  const subject = task.option("task", { description: "The task to describe." });
  task.doLast(async ({ logger }) => {
    const name = subject();
    logger.quiet("%s", name === undefined ? WELCOME : describeTasks(await planner().finder.select(name)));
  });
}

/** Tasks that differ only in their path are described once. */
function describeTasks(handles: readonly TaskHandle[]): string {
  const pathsByDetails = new Map<string, string[]>();
  for (const handle of handles) getOrCreate(pathsByDetails, detailsOf(handle), () => []).push(handle.id);
  return Array.from(pathsByDetails, ([details, paths]) => `${paths.join("\n")}\n${indent(details)}`).join("\n\n");
}

function detailsOf({ state, type }: TaskHandle): string {
  const dependencies = state.relations
    .filter(({ kind }) => kind === "dependsOn")
    .map(({ target }) => (typeof target === "string" ? target : target.id));
  const details = [
    ["Description", state.task.description],
    ["Type", type.name],
    ["Group", state.task.group],
    ["Depends on", dependencies.join(", ")],
  ].filter((row): row is string[] => Boolean(row[1]));
  const options = Array.from(state.options, ([name, { spec }]) => [usageOf(name, spec), describeOption(spec)]);
  return [
    ...alignColumns(details),
    ...(options.length > 0 ? ["Options", ...alignColumns(options).map((line) => `  ${line}`)] : []),
  ].join("\n");
}

function usageOf(name: string, spec: OptionSpec): string {
  if (spec.type === "boolean") return `--[no-]${name}`;
  return `--${name} <${"choices" in spec && spec.choices ? spec.choices.join("|") : (spec.type ?? "string")}>`;
}

function describeOption({ description, default: byDefault }: OptionSpec): string {
  return [description, byDefault === undefined ? "" : `Default: ${byDefault}.`].filter(Boolean).join(" ");
}
