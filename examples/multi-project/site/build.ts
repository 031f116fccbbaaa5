import fs from "node:fs";
import { defineBuild, Sync } from "@tsbuild/runner";

export default defineBuild((project) => {
  const { tasks } = project;
  project.dependsOn(":content", ":theme");

  const gather = tasks.register("gather", Sync, (task) => {
    task.description = "Makes build/public hold the pages and the style sheet, and nothing else.";
    task.dependsOn("^build"); // `build` in each project that this one depends on
    task.from("../content/build/web", "../theme/build/web").into("build/public");
    task.finalizedBy("list");
  });

  tasks.register("list", (task) => {
    task.description = "Says what the site holds, even if gathering failed.";
    task.doLast(({ logger }) => {
      const dir = project.file("build/public");
      const names = fs.existsSync(dir) ? fs.readdirSync(dir).sort() : [];
      logger.quiet(`The site holds: ${names.join(", ")}`);
    });
  });

  tasks.named("assemble", (task) => task.dependsOn(gather));
});
