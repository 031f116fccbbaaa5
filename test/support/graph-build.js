import { buildScript, settingsScript } from "./sandbox.js";

export const folderOf = (projectPath) => `.${projectPath.replaceAll(":", "/")}`;

/** The scripts of a build that is described as data. It prints `configured <project>` and `ran <task>`. */
export function filesOfBuild({ projects, tasks, defaultTasks = [], extra = {} }) {
  const scriptOf = (projectPath) => {
    const own = tasks.filter(({ path }) => (path.replace(/:[^:]+$/, "") || ":") === projectPath);
    return buildScript(`
      console.log("configured", project.path);
      project.defaultTasks(...${JSON.stringify(projectPath === ":" ? defaultTasks : [])});
      ${extra[projectPath] ?? ""}
      for (const spec of ${JSON.stringify(own)}) {
        tasks.register(spec.path.split(":").pop(), (task) => {
          for (const relation of ["dependsOn", "mustRunAfter", "shouldRunAfter", "finalizedBy"]) task[relation](...(spec[relation] ?? []));
          task.enabled = spec.enabled ?? true;
          task.onlyIf(() => spec.onlyIf ?? true);
          task.doLast(() => {
            console.log("ran", task.path);
            if (spec.fails) throw new Error("It was meant to fail.");
          });
        });
      }`);
  };
  return {
    "settings.ts": settingsScript(`settings.include(...${JSON.stringify(projects)});`),
    ...Object.fromEntries([":", ...projects].map((path) => [`${folderOf(path)}/build.ts`, scriptOf(path)])),
  };
}

/** What followed `word` on each line that starts with it. */
export function printed({ stdout }, word) {
  return stdout.split("\n").flatMap((line) => (line.startsWith(`${word} `) ? [line.slice(word.length + 1)] : []));
}
