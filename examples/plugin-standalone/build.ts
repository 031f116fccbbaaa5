import { basePlugin, defineBuild, Exec } from "@tsbuild/runner";

export default defineBuild((project) => {
  project.apply(basePlugin);

  const compile = project.tasks.register("compile", Exec, (task) => {
    task.command("tsc", "-p", ".");
    task.inputs.files("*.ts", "src/**", "test/**", "tsconfig.json", "package.json");
    task.outputs.dir("dist");
  });

  const test = project.tasks.register("test", Exec, (task) => {
    task.command("node", "--test", "dist/test/unit.test.js", "dist/test/functional.test.js");
    task.dependsOn(compile);
  });

  project.tasks.named("assemble", (task) => task.dependsOn(compile));
  project.tasks.named("check", (task) => task.dependsOn(test));
});
