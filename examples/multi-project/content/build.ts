import { defineBuild, Exec } from "@tsbuild/runner";

export default defineBuild(({ tasks }) => {
  const render = tasks.register("render", Exec, (task) => {
    task.description = "Makes a web page of each text.";
    task.command("node", "render.mjs", "pages", "build/web");
    task.inputs.file("render.mjs").dir("pages");
    task.outputs.dir("build/web");
    task.cacheable = true;
  });

  tasks.named("assemble", (task) => task.dependsOn(render));
});
