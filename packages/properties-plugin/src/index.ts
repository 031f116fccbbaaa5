import { definePlugin, type Plugin } from "@tsbuild/runner";
import { registerCheckEnvironments } from "./check-environments.ts";
import { PLUGIN_ID } from "./choice.ts";
import { assertEnvironmentsExist, warnOfMisnamedChoice, warnOfSystemChoice } from "./choice-checks.ts";
import { registerEnvironments } from "./environments-report.ts";
import { addEnvironmentLayers } from "./layers.ts";
import { warnOnReads } from "./read-warnings.ts";
import { addRequirementMethods, type PropertyRequirements } from "./requirements.ts";
import { warnOfMisplacedSecrets } from "./secret-warnings.ts";
import { addFilterTokens } from "./tokens.ts";

export type { Recommendation } from "./requirements.ts";

declare module "@tsbuild/runner" {
  interface Project {
    /** Every layered property, also under its dotted name (`logDir` and `log.dir`). Pass it to `replaceTokens`. */
    readonly filterTokens: Readonly<Record<string, string>>;
  }

  interface Settings {
    /** Every layered property of the root, also under its dotted name (`logDir` and `log.dir`). */
    readonly filterTokens: Readonly<Record<string, string>>;
  }

  interface Task extends PropertyRequirements {}
}

/**
 * Adds a properties file for each environment (`tsbuild-<environmentName>.properties`) and user, `filterTokens`,
 * required and recommended properties on tasks, and the tasks `environments` and `checkEnvironments`. It also reads
 * files that sops has encrypted and, on request, `.env` files and interpolated values.
 */
export const propertiesPlugin: Plugin<void> = definePlugin({
  id: PLUGIN_ID,

  settings(settings) {
    // Whether the environment exists is asked for the root project, once all projects are known.
    warnOnReads(settings, addEnvironmentLayers(settings, settings.rootProject));
    addFilterTokens(settings);
  },

  project(project) {
    const choice = addEnvironmentLayers(project, project.descriptor);
    assertEnvironmentsExist(project, choice);
    project.build.announce(`Environment: ${choice.environment}`);
    warnOnReads(project, choice);
    warnOfMisnamedChoice(project, choice);
    warnOfSystemChoice(project, choice);
    warnOfMisplacedSecrets(project, project.properties.layers());
    addFilterTokens(project);
    project.tasks.initializeEach(addRequirementMethods);
    if (!project.tasks.has("environments")) registerEnvironments(project, choice);
    if (!project.tasks.has("checkEnvironments")) registerCheckEnvironments(project, choice);
  },
});
