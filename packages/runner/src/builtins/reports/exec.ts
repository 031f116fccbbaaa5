import { untracked } from "../../model/scope.ts";
import type { Task } from "../../model/task/task.ts";
import { BuildError, UsageError } from "../../support/errors.ts";
import { abridge } from "../../support/text.ts";
import { withLocalPrograms } from "../../system/processes/command.ts";
import { runInForeground } from "../../system/processes/foreground.ts";
import type { PropertyValue } from "../../text/properties/layer.ts";
import type { ReportTools } from "./report-tools.ts";

/** The task only gathers the variables. The command starts after the build, with no lock held and the terminal free. */
export function configureExec(task: Task, { handOver }: ReportTools): void {
  // Standard output is the command's alone.
  task.machineReadable = () => true;
  task.doLast(({ args: [program, ...args], logger }) => {
    if (!handOver) {
      throw new UsageError("exec runs its command once, and so not with --continuous.", {
        remedy: "To restart a server after each change, register it as a Service.",
      });
    }
    if (!program) {
      throw new UsageError("exec needs a command.", { remedy: "Put it after '--': tsbuild exec -- node server.js" });
    }
    const { properties, build } = task.project;
    // Tracking would compute every value, also those that are overridden.
    const winners = new Map(untracked(() => properties.layers()).flatMap(({ values }) => [...values]));
    const variables = Array.from(winners.values(), ({ name, value, origin }) => {
      properties.noteRead(name);
      if (/^[^=\0]+$/.test(name) && !value.includes("\0")) return [name, value];
      throw new BuildError(`${origin}: the property '${properties.maskName(name)}' cannot be a variable.`, {
        remedy: "A variable needs a name without '=', and can hold no zero character.",
      });
    });
    const overriding = [...winners.values()].filter((each) => overrides(each, build.host.inputs.env[each.name]));
    if (overriding.length > 0) {
      const names = abridge(
        overriding.map(({ name, origin }) => `${name} (${origin})`),
        10,
      );
      const remedy = "To keep a variable's value, pass it with -P, or set it as TSBUILD_PROJECT_<name>.";
      logger.warn("%s", `Properties override these variables of the caller: ${names}. ${remedy}`);
    }
    const cwd = build.startDir;
    const env = withLocalPrograms({ ...build.host.inputs.env, ...Object.fromEntries(variables) }, cwd);
    handOver(() => runInForeground(program, args, { cwd, env }));
  });
}

/** A value such as `PATH=bin:${PATH}` extends the variable on purpose, and so does not count. */
function overrides({ name, value, builtFrom }: PropertyValue, variable: string | undefined): boolean {
  return typeof variable === "string" && variable !== value && !builtFrom?.some((part) => part.name === name);
}
