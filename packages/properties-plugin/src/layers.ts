import fs from "node:fs";
import {
  BuildError,
  didYouMean,
  type LayerSpec,
  type Project,
  type ProjectDescriptor,
  type Settings,
} from "@tsbuild/runner";
import { type Choice, choose, DEFAULT_ENVIRONMENT, PLUGIN_ID } from "./choice.ts";
import { environmentDirOf, filesNamed, findEnvironments, namesIn, relativeTo } from "./discovery.ts";

const DEFAULT_ORIGIN = "the default";

export function layersFor(descriptor: ProjectDescriptor, userHome: string, choice: Choice): LayerSpec[] {
  return [
    { after: "start", values: { [choice.environmentProperty]: choice.environment }, origin: DEFAULT_ORIGIN },
    ...descriptor.lineage.flatMap((after) =>
      filesNamed(choice.environment, environmentDirOf(after, choice)).map((file) => ({ after, file })),
    ),
    ...(choice.user ? filesNamed(choice.user.value, userHome) : []).map((file) => ({ after: "home" as const, file })),
  ];
}

export function addEnvironmentLayers({ properties, build }: Project | Settings, descriptor: ProjectDescriptor): Choice {
  const choice = choose(properties.layers());
  properties.addLayers(PLUGIN_ID, layersFor(descriptor, build.userHome, choice));

  const { user } = choice;
  const users = user && build.once(`${PLUGIN_ID} users`, () => namesIn(build.userHome));
  if (user && users && !users.includes(user.value)) {
    const [gradleFile, ownFile] = filesNamed(user.value, build.userHome);
    throw new BuildError(
      `The user '${user.value}', named by ${user.name} (${user.origin}), has no properties file.${didYouMean(user.value, users)}`,
      {
        remedy: `Create ${ownFile} or ${gradleFile}, or correct the name.`,
      },
    );
  }
  for (const [name, chosen] of choice.decidedBy) {
    const [final] = properties.explain(name);
    if (!final?.file || final.value === chosen) continue;
    throw new BuildError(`${final.origin} changes ${name}, which has already decided that this file is read.`, {
      remedy: `Remove the line. Set ${name} in tsbuild.properties, or with -P${name}=${final.value}.`,
    });
  }
  return choice;
}

/** A mistake in the name of the property itself would otherwise build the default environment, and succeed. */
export function warnOfMisnamedChoice(project: Project, { environmentProperty: wanted, environment }: Choice): void {
  if (environment !== DEFAULT_ENVIRONMENT) return;
  project.build.once(`${PLUGIN_ID} misnamed ${wanted}`, () => {
    const given = project.properties
      .layers()
      .flatMap(({ kind, values }) => (kind === "file" ? [] : [...values.values()]));
    const meant = given.find(({ name }) => name !== wanted && (name === "env" || didYouMean(name, [wanted]) !== ""));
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
export function assertEnvironmentExists(project: Project, choice: Choice): void {
  const { build } = project;
  const { environment, dir } = choice;
  const dirsOf = (): string[] => build.projects.map((descriptor) => environmentDirOf(descriptor, choice));
  const ignoresMissing =
    project.properties.explain("propertiesPluginIgnoreMissingEnvFile")[0]?.value.trim().toLowerCase() === "true";

  build.once(`${PLUGIN_ID} exists ${JSON.stringify([environment, dir?.value, ignoresMissing])}`, () => {
    if (dir && !dirsOf().some((each) => fs.existsSync(each) && fs.statSync(each).isDirectory())) {
      throw new BuildError(`No project has the folder '${dir.value}', which ${dir.name} (${dir.origin}) names.`, {
        remedy: "Create it and move the environments' files into it, or correct the name.",
      });
    }
    if (environment === DEFAULT_ENVIRONMENT || dirsOf().some((each) => namesIn(each).includes(environment))) return;

    const known = findEnvironments(project, choice);
    const file = relativeTo(project, filesNamed(environment, dirsOf()[0] ?? "").at(-1) ?? "");
    const message = `The environment '${environment}' has no properties file in any project.${didYouMean(environment, [...known, DEFAULT_ENVIRONMENT])}`;
    if (ignoresMissing) return project.logger.warn("%s", message);
    const others = known.length > 0 ? `, or choose one of: ${known.join(", ")}` : "";
    throw new BuildError(message, {
      remedy: `Create ${file}${others}. To allow this, set propertiesPluginIgnoreMissingEnvFile=true.`,
    });
  });
}
