import { defineBuild } from "@tsbuild/runner";
import { packagePlugin } from "../../scripts/package-plugin.ts";

export default defineBuild((project) => {
  project.apply(packagePlugin);
  project.dependsOn(":packages:runner");
});
