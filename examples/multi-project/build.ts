import { basePlugin, defineBuild } from "@tsbuild/runner";

export default defineBuild((project) => {
  // Runs just before each subproject's own script, and gives it clean, assemble, check and build.
  project.subprojects((subproject) => {
    subproject.apply(basePlugin);
  });

  project.defaultTasks("build");
});
