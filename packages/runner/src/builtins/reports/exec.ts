import type { Task } from "../../model/task/task.ts";
import { BuildError, UsageError } from "../../support/errors.ts";
import { withLocalPrograms } from "../../system/processes/command.ts";
import { runInForeground } from "../../system/processes/foreground.ts";
import type { ReportTools } from "./report-tools.ts";

/** The task only gathers the variables. The command starts after the build, with no lock held and the terminal free. */
export function configureExec(task: Task, { handOver }: ReportTools): void {
  // Standard output is the command's alone.
  task.machineReadable = () => true;
  task.doLast(({ args: [program, ...args] }) => {
    if (!handOver) {
      throw new UsageError("exec runs its command once, and so not with --continuous.", {
        remedy: "To restart a server after each change, register it as a Service.",
      });
    }
    if (!program) {
      throw new UsageError("exec needs a command.", { remedy: "Put it after '--': tsbuild exec -- node server.js" });
    }
    const { properties, build } = task.project;
    const winners = new Map(properties.layers().flatMap(({ values }) => [...values]));
    const variables = Array.from(winners.values(), ({ name, value, origin }) => {
      if (/^[^=\0]+$/.test(name) && !value.includes("\0")) return [name, value];
      throw new BuildError(`${origin}: the property '${properties.maskName(name)}' cannot be a variable.`, {
        remedy: "A variable needs a name without '=', and can hold no zero character.",
      });
    });
    const cwd = build.startDir;
    const env = withLocalPrograms({ ...build.host.inputs.env, ...Object.fromEntries(variables) }, cwd);
    handOver(() => runInForeground(program, args, { cwd, env }));
  });
}
