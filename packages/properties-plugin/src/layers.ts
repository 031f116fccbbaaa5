import {
  type Build,
  BuildError,
  type Derivation,
  didYouMean,
  type LayerSpec,
  type Project,
  type ProjectDescriptor,
  type Settings,
} from "@tsbuild/runner";
import { type Choice, choose, findReadable, PLUGIN_ID } from "./choice.ts";
import { chosenEnvironments, encryptedFilesNamed, environmentDirOf, filesNamed, propertyFilesIn } from "./discovery.ts";
import { dotenvLayers, dotenvNamesOf } from "./dotenv/files.ts";
import { interpolation } from "./interpolation.ts";
import { sopsFormat } from "./sops/format.ts";

export const DEFAULT_ORIGIN = "the default";

export function layersFor(descriptor: ProjectDescriptor, build: Build, choice: Choice): LayerSpec[] {
  const environments = chosenEnvironments(build, choice);
  const sops = sopsFormat(choice.placeholder);
  const layersIn = (after: ProjectDescriptor): LayerSpec[] => {
    const dir = environmentDirOf(after, choice);
    return [
      ...(choice.readsDotenv ? dotenvLayers(after, [".env"], build) : []),
      ...environments.flatMap((name) => [
        ...filesNamed(name, dir).map((file) => ({ after, file })),
        ...encryptedFilesNamed(name, dir).map((file) => ({ after, file, format: sops })),
        ...(choice.readsDotenv ? dotenvLayers(after, dotenvNamesOf(name), build) : []),
      ]),
    ];
  };
  const userFiles = choice.user ? filesNamed(choice.user.value, build.userHome) : [];
  return [
    { after: "start", values: { [choice.environmentProperty]: choice.environment }, origin: DEFAULT_ORIGIN },
    ...descriptor.lineage.flatMap(layersIn),
    ...userFiles.map((file) => ({ after: "home" as const, file })),
  ];
}

/** The properties that chose the files are not interpolated. A `placeholder` takes the place of each script's function. */
export function derivationFor({ interpolates, decidedBy, placeholder }: Choice): Derivation | undefined {
  const interpolate = interpolates ? interpolation(decidedBy) : undefined;
  if (placeholder === undefined) return interpolate;
  return (written) => (written.provided ? () => placeholder : interpolate?.(written));
}

/** `.env` is read in every environment, and so has a say in which that is. */
function chooseFor({ properties, build }: Project | Settings, descriptor: ProjectDescriptor): Choice {
  const choice = choose(properties.layers().filter(({ addedBy }) => addedBy !== PLUGIN_ID));
  if (!choice.readsDotenv) return choice;
  const specs = descriptor.lineage.flatMap((each) => dotenvLayers(each, [".env"], build));
  return { ...choose(properties.preview(PLUGIN_ID, specs)), readsDotenv: true };
}

export function addEnvironmentLayers(owner: Project | Settings, descriptor: ProjectDescriptor): Choice {
  const { properties, build } = owner;
  const choice = chooseFor(owner, descriptor);
  properties.addLayers(PLUGIN_ID, layersFor(descriptor, build, choice), derivationFor(choice));

  const { user } = choice;
  const users = user && build.once(`${PLUGIN_ID} users`, () => propertyFilesIn(build.userHome).map(({ name }) => name));
  if (user && users && !users.includes(user.value)) {
    const [gradleFile, ownFile] = filesNamed(user.value, build.userHome);
    throw new BuildError(
      `The user '${user.value}', named by ${user.name} (${user.origin}), has no properties file.${didYouMean(user.value, users)}`,
      {
        remedy: `Create ${ownFile} or ${gradleFile}, or correct the name.`,
      },
    );
  }
  const layers = properties.layers();
  for (const [name, chosen] of choice.decidedBy) {
    const final = findReadable(layers, name);
    if (!final?.file || final.value === chosen) continue;
    throw new BuildError(`${final.origin} changes ${name}, which has already decided that this file is read.`, {
      remedy: `Remove the line. Set ${name} in tsbuild.properties, or with -P${name}=${final.value}.`,
    });
  }
  return choice;
}
