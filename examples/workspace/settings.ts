import path from "node:path";
import { defineSettings, workspacePlugin } from "@tsbuild/runner";

export default defineSettings((settings) => {
  settings.apply(workspacePlugin);

  // Without this, every script would run every time.
  settings.allProjects(({ tasks, rootDir }) => {
    tasks.configureEach((task) => {
      if (task.name === "build") {
        task.inputs.files("src/**", "package.json", "tsconfig.json").file(path.join(rootDir, "tsconfig.base.json"));
        task.outputs.dir("dist");
        task.cacheable = true;
      } else if (task.name === "test") {
        task.dependsOn("build");
        task.outputs.file("junit.xml");
        task.cacheable = true;
      }
    });
  });
});
