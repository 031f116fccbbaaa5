import fs from "node:fs";
import { Copy, defineBuild, replaceTokens } from "@tsbuild/runner";

export default defineBuild((project) => {
  const prep = project.tasks.register("prep", Copy, (task) => {
    task.group = "build";
    task.description = "Writes the service's configuration for one environment.";
    task.requiredProperties("applicationLogDir", "defaultLogLevel", "dbUrl", "dbUser", "dbPassword");
    task
      .from("templates")
      .into("config")
      .filter(replaceTokens(project.filterTokens, { escape: "auto", missing: "fail" }));
  });

  project.tasks.register("show", (task) => {
    task.group = "help";
    task.description = "Prints the configuration.";
    task.dependsOn(prep);
    task.doLast(({ logger }) => {
      for (const name of fs.readdirSync(project.file("config"))) {
        logger.quiet(`--- config/${name}\n${fs.readFileSync(project.file(`config/${name}`), "utf8")}`);
      }
    });
  });

  project.defaultTasks("prep");
});
