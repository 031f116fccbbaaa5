import { defineSettings, workspacePlugin } from "@tsbuild/runner";

export default defineSettings((settings) => {
  settings.apply(workspacePlugin);
  settings.observe("build", "test");
  settings.configureTasks("test", (task) => task.dependsOn("build"));
});
