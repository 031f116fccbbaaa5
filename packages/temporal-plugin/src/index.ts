import { BuildError, definePlugin, type Plugin } from "@tsbuild/runner";
import { serverOf } from "./server.ts";

const SECONDS_IN: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600 };

/** Adds the task `agent`, and lets `--distribute` hand tasks to such agents. Apply it to the settings. */
export const temporalPlugin: Plugin<void> = definePlugin({
  id: "temporal",
  settings(settings) {
    settings.distributeWith({
      async connect({ id, signal }) {
        const server = serverOf(settings);
        return (await withSdk(import("./dispatcher.ts"))).TemporalDispatcher.connect(server, id, signal);
      },
    });
    settings.allProjects((project) => {
      if (project.path !== ":") return;
      project.tasks.register("agent", (task) => {
        task.group = "distribution";
        task.description = "Runs tasks for builds that were started with --distribute.";
        const name = task.option("name", { description: "What builds call it. The default is its host and process." });
        const idleTimeout = task.option("idle-timeout", {
          description: "End after this long without a task: 90s, 5m.",
        });
        task.doLast(async ({ logger, signal }) => {
          const options = { name: name(), idleTimeout: parseDuration(idleTimeout()), logger, signal };
          const server = serverOf(settings);
          const agent = await project.build.openAgent();
          await (await withSdk(import("./worker.ts"))).serve(server, agent, options);
        });
      });
    });
  },
});

/** Gives milliseconds. A bare number is of seconds. */
function parseDuration(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const [, amount, unit = "s"] = /^(\d+(?:\.\d+)?)([smh])?$/.exec(text) ?? [];
  const milliseconds = Number(amount) * (SECONDS_IN[unit] ?? 1) * 1000;
  if (milliseconds > 0) return milliseconds;
  throw new BuildError(`--idle-timeout takes a time such as 90s or 5m, not '${text}'.`);
}

function withSdk<Module>(loading: Promise<Module>): Promise<Module> {
  return loading.catch((error: NodeJS.ErrnoException) => {
    if (!error.code?.endsWith("MODULE_NOT_FOUND")) throw error;
    throw new BuildError("Temporal's SDK is not installed.", {
      remedy: "Install the tarball of @tsbuild/temporal-plugin, which brings it.",
    });
  });
}
