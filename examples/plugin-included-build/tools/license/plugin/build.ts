import { basePlugin, defineBuild, Tar } from "@tsbuild/runner";

export default defineBuild((project) => {
  project.apply(basePlugin);

  const pack = project.tasks.register("pack", Tar, (task) => {
    task.description = "Packs the plugin, for builds that do not include this one.";
    task.from(".").include("package.json", "src/**").into("package");
    task.archive(`build/license-plugin-${project.version}.tgz`);
  });
  project.tasks.named("assemble", (task) => task.dependsOn(pack));
});
