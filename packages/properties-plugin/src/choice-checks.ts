import fs from "node:fs";
import { BuildError, didYouMean, type Project } from "@tsbuild/runner";
import { type Choice, DEFAULT_ENVIRONMENT, DOTENV_SWITCH, findReadable, PLUGIN_ID } from "./choice.ts";
import {
  chosenEnvironments,
  dotenvFilesIn,
  environmentDirOf,
  filesNamed,
  findEnvironments,
  hasEnvironment,
  relativeTo,
} from "./discovery.ts";
import { dotenvNamesOf } from "./dotenv/files.ts";
import { DEFAULT_ORIGIN } from "./layers.ts";

/** A mistake in the name of the property itself would otherwise build the default environment, and succeed. */
export function warnOfMisnamedChoice(project: Project, choice: Choice): void {
  const { environmentProperty: wanted, environment } = choice;
  if (environment !== DEFAULT_ENVIRONMENT) return;
  project.build.once(`${PLUGIN_ID} misnamed ${wanted}`, () => {
    const given = project.properties
      .layers()
      .flatMap(({ kind, values }) => (kind === "file" || kind === "provided" ? [] : [...values.values()]));
    // `--env` sets the usual name, even where the build has renamed the property.
    const meant = given.find(
      ({ name, value }) =>
        name !== wanted &&
        (name === "env" ||
          didYouMean(name, [wanted]) !== "" ||
          (name === "environmentName" && hasEnvironment(project.build, value, choice))),
    );
    if (
      !meant ||
      meant.value === environment ||
      given.some(({ name, origin }) => name === wanted && origin !== DEFAULT_ORIGIN)
    )
      return;
    project.logger.warn(
      "%s",
      `The environment is '${environment}', because ${meant.name} (${meant.origin}) does not choose it. Did you mean -P${wanted}=${meant.value}?`,
    );
  });
}

/** `-D` is how Maven chooses, and here it sets no project property. */
export function warnOfSystemChoice(project: Project, { environmentProperty: name, environment }: Choice): void {
  project.build.once(`${PLUGIN_ID} system ${name}`, () => {
    const meant = project.systemProperty(name);
    if (meant === undefined || meant === environment) return;
    project.logger.warn(
      "%s",
      `The environment is '${environment}', because a system property (-D${name}) does not choose it. Did you mean -P${name}=${meant}?`,
    );
  });
}

/** A mistyped name must not pass for an environment that has no settings of its own. */
export function assertEnvironmentsExist(project: Project, choice: Choice): void {
  const { build, properties } = project;
  const { environment, dir, readsDotenv } = choice;
  const ignoresMissing =
    findReadable(properties.layers(), "propertiesPluginIgnoreMissingEnvFile")?.value.trim().toLowerCase() === "true";

  build.once(`${PLUGIN_ID} exists ${JSON.stringify([environment, dir?.value, readsDotenv, ignoresMissing])}`, () => {
    const isFolder = (each: string): boolean => {
      build.watch(each);
      return fs.existsSync(each) && fs.statSync(each).isDirectory();
    };
    if (dir && !build.projects.some((descriptor) => isFolder(environmentDirOf(descriptor, choice)))) {
      throw new BuildError(`No project has the folder '${dir.value}', which ${dir.name} (${dir.origin}) names.`, {
        remedy: "Create it and move the environments' files into it, or correct the name.",
      });
    }
    for (const name of chosenEnvironments(build, choice)) {
      if (name === DEFAULT_ENVIRONMENT || hasEnvironment(build, name, choice)) continue;
      const error = missingEnvironment(project, name, choice);
      if (!ignoresMissing) throw error;
      project.logger.warn("%s", error.message);
    }
  });
}

function missingEnvironment(project: Project, name: string, choice: Choice): BuildError {
  const { projects } = project.build;
  const known = findEnvironments(project, choice);
  const unread = projects.flatMap(({ dir }) => dotenvFilesIn(dir)).find((each) => each.name === name);
  const hint = unread
    ? ` ${relativeTo(project, unread.file)} is there, but is read only with ${DOTENV_SWITCH}=true.`
    : name.includes("+")
      ? ` Did you mean '${name.replaceAll("+", ",")}'?`
      : didYouMean(name, [...known, DEFAULT_ENVIRONMENT]);
  const file = filesNamed(name, environmentDirOf(projects[0] ?? project.descriptor, choice)).at(-1) ?? "";
  const files =
    relativeTo(project, file) + (choice.readsDotenv && dotenvNamesOf(name).length > 0 ? ` or .env.${name}` : "");
  const others = known.length > 0 ? `, or choose one of: ${known.join(", ")}` : "";
  return new BuildError(`The environment '${name}' has no properties file in any project.${hint}`, {
    remedy: `Create ${files}${others}. To allow this, set propertiesPluginIgnoreMissingEnvFile=true.`,
  });
}
