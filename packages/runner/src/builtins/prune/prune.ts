import path from "node:path";
import type { Task } from "../../model/task/task.ts";
import { REST_OPTION } from "../../phases/planning/selection.ts";
import { UsageError } from "../../support/errors.ts";
import { displayPath } from "../../support/paths.ts";
import type { ReportTools } from "../reports/report-tools.ts";

export function configurePrune(task: Task, { planner }: ReportTools): void {
  const out = task.option("out", { description: "The folder to write. The default is 'out' in the root." });
  const words = task.option(REST_OPTION, {
    type: "list",
    description: "The packages. Any words after 'prune' count as these.",
  });
  task.doLast(async ({ logger }) => {
    const option = words().find((word) => word.startsWith("-"));
    if (option !== undefined || words().length === 0 || out() === "") {
      throw new UsageError(
        option
          ? `${option.replace(/=.*/s, "")} is not an option of prune.`
          : "prune needs a package, and --out a folder.",
        {
          remedy: "Write: tsbuild prune <package>... [--out <dir>]",
        },
      );
    }
    const { rootDir, startDir } = task.project.build;
    const given = out();
    const outDir = given === undefined ? path.join(rootDir, "out") : path.resolve(startDir, given);
    const [{ layoutFor }, { replaceOutput }] = await Promise.all([import("./layout.ts"), import("./output.ts")]);
    const { packages, files } = await layoutFor(words(), outDir, planner(), (message) => logger.warn("%s", message));
    replaceOutput(outDir, files);
    logger.quiet(
      "%s",
      `Wrote json and full in ${displayPath(startDir, outDir)}, with the sources of ${packages.join(", ")}.`,
    );
  });
}
