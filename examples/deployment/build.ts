import { Copy, defineBuild, Generate, replaceTokens } from "@tsbuild/runner";

export default defineBuild((project) => {
  const templates = project.tasks.register("templates", Copy, (task) => {
    task.requiredProperties("dbPassword", "memory");
    task.from("templates").into("build/deploy");
    task.filter(replaceTokens(project.filterTokens, { escape: "auto", missing: "fail" }));
  });

  const values = project.tasks.register("values", Generate, (task) => {
    task.file("build/deploy/values.yaml", () => ({
      replicaCount: Number(project.property("replicas")),
      resources: { limits: { memory: `${project.property("memory")}Mi` } },
      ingress: project
        .property("hosts")
        .split(",")
        .map((host) => ({ host, tls: host !== "localhost" })),
    }));
  });

  project.tasks.register("prep", (task) => {
    task.group = "build";
    task.description = "Writes the deployment files for one environment.";
    task.dependsOn(templates, values);
  });
});
