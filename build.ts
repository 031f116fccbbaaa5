import { basePlugin, defineBuild, Exec } from "@tsbuild/runner";

export default defineBuild((project) => {
  const { tasks } = project;
  project.apply(basePlugin);
  project.dependsOn(":packages:runner", ":packages:properties-plugin", ":packages:temporal-plugin");
  project.defaultTasks("check");

  const lint = tasks.register("lint", Exec, (task) => {
    task.group = "verification";
    task.description = "Lints all code, and checks its format. Add '-- --write' to fix what can be.";
    task.command("biome", "check", "--error-on-warnings", ".").forwardArgs();
  });

  const typecheck = tasks.register("typecheck", Exec, (task) => {
    task.group = "verification";
    task.description = "Type-checks the packages and these build scripts.";
    task.command("tsc", "-p", ".").dependsOn("^compile");
  });

  const test = tasks.register("test", Exec, (task) => {
    task.group = "verification";
    task.description = "Runs the tests. Add '-- test/cache' for some of them.";
    task.command("vitest", "run").forwardArgs().dependsOn("^compile");
  });

  tasks.named("check", (task) => task.dependsOn(lint, typecheck, test));
});
