import path from "node:path";
import type { TaskHandle } from "../../model/task/handle.ts";
import type { Task } from "../../model/task/task.ts";
import { addressOf } from "../../phases/execution/results.ts";
import { REST_OPTION } from "../../phases/planning/selection.ts";
import { accessOf } from "../../storage/history/observed-inputs.ts";
import type { ObservationMode, TaskRecord } from "../../storage/history/record.ts";
import { UsageError } from "../../support/errors.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { displayPath, isWithin } from "../../support/paths.ts";
import { abridge, compareText } from "../../support/text.ts";
import type { ReportTools } from "./report-tools.ts";

const USES = ["read", "missed", "listed", "wrote"] as const;

type Report = Record<(typeof USES)[number], string[]> & {
  task: string;
  observed: ObservationMode | null;
  /** Why the last run does not count, or that there is none. */
  problem: string | null;
};

export function configureInputs(task: Task, { planner, history }: ReportTools): void {
  const json = task.option("json", { type: "boolean", description: "Print JSON, with every path." });
  const words = task.option(REST_OPTION, {
    type: "list",
    description: "The tasks. Any words after 'inputs' count as these.",
  });
  task.machineReadable = json;
  task.doLast(async ({ logger }) => {
    if (words().length === 0)
      throw new UsageError("inputs needs a task.", { remedy: "Name it after it: tsbuild inputs build" });
    const handles: TaskHandle[] = [];
    for (const word of words()) handles.push(...(await planner().finder.select(word)));
    const reports = handles.map((handle) => reportOn(handle, history.load(addressOf(handle)), task.project.rootDir));
    logger.quiet("%s", json() ? JSON.stringify(reports, null, 2) : reports.map(describe).join("\n\n"));
  });
}

function reportOn({ id, state }: TaskHandle, record: TaskRecord | undefined, rootDir: string): Report {
  const files = {
    read: [...(record?.inputs.keys() ?? [])],
    missed: [],
    listed: [],
    wrote: [...(record?.outputFiles.keys() ?? [])],
  } as Pick<Report, (typeof USES)[number]>;
  record?.observedInputs.forEach(({ content }, file) => {
    const use = accessOf(content);
    if (use) files[use].push(file);
  });
  // The build's own files come first, then installed packages, then the system's.
  const rank = (file: string): number => (!isWithin(rootDir, file) ? 2 : file.includes("node_modules") ? 1 : 0);
  for (const use of USES)
    files[use] = [...new Set(files[use])]
      .sort((a, b) => rank(a) - rank(b) || compareText(a, b))
      .map((file) => displayPath(rootDir, file));
  const unrecorded =
    state.flags.observed || state.outputs.length > 0
      ? "it has not run yet"
      : "it is not observed, and declares no outputs";
  const problem = !record
    ? unrecorded
    : record.status === "succeeded"
      ? null
      : (record.observation?.problem ?? `its last run is ${record.status}`);
  return { task: id, observed: record?.observation?.mode ?? null, problem, ...files };
}

function describe(report: Report): string {
  const how = {
    trace: "traced",
    package: "observed in package mode, so the projects that it depends on and the root's files count too",
  };
  const lines = [`${report.task} (${report.observed ? how[report.observed] : "as declared"})`];
  if (report.problem) lines.push(`  No success is recorded, because ${report.problem}.`);
  for (const use of USES.filter((each) => report[each].length > 0)) {
    const byFolder = new Map<string, string[]>();
    for (const file of report[use]) {
      const folder = /^.*node_modules\/(?:@[^/]+\/)?[^/]+(?=\/)/.exec(file)?.[0] ?? path.dirname(file);
      getOrCreate(byFolder, folder, () => []).push(path.posix.relative(folder, file) || ".");
    }
    lines.push(`  ${use} (${report[use].length})`);
    for (const [folder, names] of byFolder) lines.push(`    ${folder.replace(/\/?$/, "/")}  ${abridge(names, 8)}`);
  }
  return lines.join("\n");
}
