import { basePlugin, definePlugin } from "@tsbuild/runner";
import { lineCounterPlugin } from "./line-counter.ts";

/** What every project of this build has in common. */
export const conventionsPlugin = definePlugin({
  id: "example.conventions",
  project(project) {
    project.apply(basePlugin);
    project.apply(lineCounterPlugin).filter.skipBlankLines = true;
    project.tasks.named("check", (task) => task.dependsOn("countLines"));
  },
});
