import { Copy, defineBuild } from "@tsbuild/runner";

export default defineBuild((project) => {
  project.tasks.register("prep", Copy, (task) => {
    task.description = "Writes the files that are deployed beside the server.";
    task.requiredProperty("DATABASE_URL");
    task
      .into("build")
      .with((spec) => spec.from("templates").into("config").expand(project.filterTokens, { escape: "auto" }))
      .with((spec) => spec.from("scripts").into("bin").fileMode(0o755))
      .filesMatching("database.json", (files) => files.fileMode(0o600));
  });
});
