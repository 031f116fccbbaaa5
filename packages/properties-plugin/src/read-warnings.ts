import type { Build, Project, PropertyLayer, PropertyValue, Settings } from "@tsbuild/runner";
import { type Choice, findReadable, PLUGIN_ID } from "./choice.ts";
import { isDotenvFile } from "./dotenv/files.ts";
import { TypoFinder } from "./typos.ts";

type Owner = Project | Settings;

/** The warnings that reading properties has given in a build so far. */
export function readWarningsOf(build: Build): Set<string> {
  return build.once(`${PLUGIN_ID} read warnings`, () => new Set<string>());
}

export function warnOnce({ build, logger }: Owner, message: string): void {
  if (readWarningsOf(build).has(message)) return;
  readWarningsOf(build).add(message);
  // A cached build reads no property, so the warning would vanish while the mistake stays.
  build.skipConfigurationCache("reading a property gave a warning");
  logger.warn("%s", message);
}

/** Warns of mistakes that matter only once a property is used. */
export function warnOnReads(owner: Owner, { interpolates }: Choice): void {
  const namesRead = owner.build.once(`${PLUGIN_ID} names read`, () => new Set<string>());
  const finders = new WeakMap<readonly PropertyLayer[], TypoFinder>();
  owner.properties.onRead(PLUGIN_ID, (name, layers) => {
    namesRead.add(name);
    const finder = finders.get(layers) ?? new TypoFinder(layers);
    finders.set(layers, finder);
    for (const typo of finder.typosOf(name)) {
      if (namesRead.has(typo.name)) continue;
      warnOnce(
        owner,
        `${typo.origin}: '${typo.name}' is set, but the build reads '${name}'. Correct the name. If both are meant, also set '${typo.name}' in tsbuild.properties.`,
      );
    }

    const found = findReadable(layers, name);
    // Asking an interpolated value whether it is secret would compute it.
    const text = found?.file && (found.template ?? (found.secret ? undefined : found.value));
    if (!found || !text) return;
    if (text.startsWith("encrypted:")) {
      warnOnce(
        owner,
        `${found.origin}: the value of '${name}' looks encrypted by dotenvx, and is used as it stands. Pass the clear value as TSBUILD_PROJECT_${name}, or keep it in a sops file.`,
      );
    }
    if (interpolates && !found.literal && isDotenvFile(found.file)) warnOfBareNames(owner, found, text, layers);
  });
}

/** dotenvx and Compose would replace `$NAME`. Here it stays, because passwords often hold such text. */
function warnOfBareNames(
  owner: Owner,
  { name, origin }: PropertyValue,
  text: string,
  layers: readonly PropertyLayer[],
): void {
  for (const [, bare = ""] of text.matchAll(/(?<![\\$])\$([A-Za-z_]\w*)/g)) {
    if (!findReadable(layers, bare) && typeof owner.env(bare) !== "string") continue;
    warnOnce(
      owner,
      `${origin}: $${bare} in the value of '${name}' stays as it is. Write \${${bare}} for its value, or \\$${bare} for the text.`,
    );
  }
}
