import { defineBuild, Exec } from "@tsbuild/runner";

export default defineBuild(({ tasks }) => {
  const join = tasks.register("join", Exec, (task) => {
    task.description = "Joins the style sheets.";
    task.command("node", "join.mjs", "styles", "build/web/site.css");
    task.inputs.file("join.mjs").dir("styles");
    task.outputs.file("build/web/site.css");
    task.cacheable = true;
  });

  tasks.named("assemble", (task) => task.dependsOn(join));
});
