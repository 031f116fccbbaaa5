import { basePlugin, defineBuild, Exec } from "@tsbuild/runner";
import { releasePlugin } from "./buildSrc/release.ts";

export default defineBuild((project) => {
  project.apply(basePlugin);
  project.apply(releasePlugin, (release) => {
    release.contents = ["package.json", "src/**"];
    release.announce = project.findProperty("announce") !== "false";
  });

  const test = project.tasks.register("test", Exec, (task) => task.command("tsx", "--test", "test/release.test.ts"));
  project.tasks.named("check", (task) => task.dependsOn(test));
});
