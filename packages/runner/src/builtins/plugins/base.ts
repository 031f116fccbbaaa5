import { Delete, definePlugin, type Plugin } from "../../api.ts";

/**
 * Adds the tasks that every Gradle user expects: `clean`, and `assemble`, `check` and `build` to hang other tasks on.
 * A task that the project already has under one of these names takes that place.
 */
export const basePlugin: Plugin<void> = definePlugin({
  id: "tsbuild.base",
  project({ tasks }) {
    if (!tasks.has("clean")) {
      tasks.register("clean", Delete, (task) => {
        task.group = "build";
        task.description = "Deletes the build folder, and the files that this project's tasks created.";
        Delete.sweep(task.deleteCreatedFiles(), () => task.project.buildDir);
      });
    }
    for (const [name, group, description] of [
      ["assemble", "build", "Makes the project's outputs."],
      ["check", "verification", "Runs all checks."],
      ["build", "build", "Assembles and checks the project."],
    ] as const) {
      if (!tasks.has(name)) tasks.register(name, (task) => void Object.assign(task, { group, description }));
    }
    tasks.named("build", (task) => task.dependsOn("assemble", "check"));
  },
});
