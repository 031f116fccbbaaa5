import { BuildError, type PropertyLayer, type PropertyValue } from "@tsbuild/runner";

export const PLUGIN_ID = "tsbuild.properties";
export const DEFAULT_ENVIRONMENT = "local";
export const DOTENV_SWITCH = "propertiesPluginDotenv";
/** `checkEnvironments` sets this to the text that stands in for what cannot be decrypted, or comes from a function. */
export const PLACEHOLDER_PROPERTY = "propertiesPluginStandIn";

/** Which files the plugin reads for a project. */
export interface Choice {
  /** The name of the property that names the environment. */
  environmentProperty: string;
  /** As it was given, so perhaps several, as in `prod,eu`. */
  environment: string;
  user: PropertyValue | undefined;
  dir: PropertyValue | undefined;
  readsDotenv: boolean;
  interpolates: boolean;
  placeholder: string | undefined;
  /** Every property that had a say, with the value that it had. */
  decidedBy: Map<string, string | undefined>;
}

/** Reads the choice from the layers that do not depend on it. */
export function choose(layers: readonly PropertyLayer[]): Choice {
  const strongestFirst = layers.filter(({ hidesNames, values }) => !hidesNames && values.size > 0).reverse();
  const decidedBy = new Map<string, string | undefined>();
  const find = (names: readonly string[]): PropertyValue | undefined =>
    strongestFirst.flatMap(({ values }) => names.flatMap((name) => values.get(name) ?? []))[0];
  const read = (...names: string[]): PropertyValue | undefined => {
    for (const name of names) decidedBy.set(name, find([name])?.value);
    return find(names);
  };
  const renamed = (what: string): string | undefined => read(`propertiesPlugin${what}Property`)?.value;

  const environmentProperty = renamed("EnvironmentName") ?? "environmentName";
  const userProperty = renamed("GradleUserName");
  const environment = assertFileName("an environment", read(environmentProperty))?.value ?? DEFAULT_ENVIRONMENT;
  const user = assertFileName(
    "a user",
    userProperty === undefined ? read("tsbuildUserName", "gradleUserName") : read(userProperty),
  );
  const dir = read(renamed("EnvironmentFileDir") ?? "environmentFileDir");
  decidedBy.set(environmentProperty, environment);
  const readsDotenv = isOn(read(DOTENV_SWITCH));
  const interpolates = isOn(read("propertiesPluginInterpolation"));
  const placeholder = find([PLACEHOLDER_PROPERTY])?.value;
  return { environmentProperty, environment, user, dir, readsDotenv, interpolates, placeholder, decidedBy };
}

function isOn(found: PropertyValue | undefined): boolean {
  const value = found?.value.trim().toLowerCase();
  if (!found || value === "true" || value === "false" || value === "") return value === "true";
  throw new BuildError(`${found.origin}: ${found.name} is '${found.value}'.`, { remedy: "Set it to true or false." });
}

/** The value that counts among those whose names can be read without a key. */
export function findReadable(layers: readonly PropertyLayer[], name: string): PropertyValue | undefined {
  return layers.findLast(({ hidesNames, values }) => !hidesNames && values.has(name))?.values.get(name);
}

function assertFileName(what: string, found: PropertyValue | undefined): PropertyValue | undefined {
  if (!found || /^[^/\\\0]+$/.test(found.value)) return found;
  const problem = found.value === "" ? "is empty" : `is '${found.value}', which has a path separator`;
  throw new BuildError(`${found.origin}: ${found.name} ${problem}, so it cannot name ${what}.`, {
    remedy:
      "Give a plain name, such as 'qa' for tsbuild-qa.properties. To keep environment files in a folder, set environmentFileDir.",
  });
}
