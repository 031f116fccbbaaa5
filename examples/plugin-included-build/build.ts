import { licensePlugin } from "@example/license-plugin";
import { basePlugin, defineBuild } from "@tsbuild/runner";

export default defineBuild((project) => {
  project.apply(basePlugin);
  project.apply(licensePlugin, (license) => {
    license.header = "SPDX-License-Identifier: MIT";
  });

  project.tasks.named("build", (task) => task.dependsOn(":license:plugin:build"));
});
