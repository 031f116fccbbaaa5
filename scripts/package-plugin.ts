import fs from "node:fs";
import { basePlugin, definePlugin, Exec } from "@tsbuild/runner";

/** What the packages have in common. Their JavaScript comes from `bundle.js`, since tsbuild needs it in order to run. */
export const packagePlugin = definePlugin({
  id: "package",
  project(project) {
    const { tasks } = project;
    const { name } = JSON.parse(fs.readFileSync(project.file("package.json"), "utf8")) as { name: string };
    project.apply(basePlugin);

    const compile = tasks.register("compile", Exec, (task) => {
      task.group = "build";
      task.description = "Type-checks the package, and writes its declarations.";
      task.command("tsc", "-p", ".").dependsOn("^compile");
      task.inputs.files("src/**", "package.json", "../*/tsconfig.json", "../../tsconfig.json");
      task.outputs.dir("dist/types");
    });

    const pack = tasks.register("pack", Exec, (task) => {
      task.group = "build";
      task.description = "Packs the package into a tarball in its build folder.";
      task.command("npm", "pack", "--silent", "--pack-destination", project.buildDir).dependsOn(compile);
      task.inputs.files("package.json", "README.md", "LICENSE", "bin/**", "dist/**", "templates/**");
      task.outputs.file(`build/${name.slice(1).replace("/", "-")}-${project.version}.tgz`);
    });

    tasks.named("assemble", (task) => task.dependsOn(pack));
  },
});
