import fs from "node:fs";
import { defineBuild, Exec } from "@tsbuild/runner";
import { packagePlugin } from "../../scripts/package-plugin.ts";

export default defineBuild((project) => {
  project.apply(packagePlugin);
  project.dependsOn(":packages:runner");

  // Temporal's SDK is large, so only .ci/run installs it. The public declarations name none of its types.
  if (!fs.existsSync(project.file("node_modules/@temporalio")))
    project.tasks.named("compile", Exec, (task) => task.command("tsc", "-p", ".", "--noCheck"));
});
