import type { ScriptLoader } from "../loader/script-loader.ts";
import type { BuildScript, SettingsScript } from "../model/definitions.ts";
import { BuildError } from "../support/errors.ts";

type Definitions = { settings: SettingsScript; build: BuildScript };

const EXAMPLES = { settings: "defineSettings((settings) => { … })", build: "defineBuild((project) => { … })" };

/** Loads a script, and returns the function that it default-exports. */
export async function loadDefinition<Kind extends keyof Definitions>(
  loader: ScriptLoader,
  file: string,
  source: string,
  kind: Kind,
): Promise<Definitions[Kind]["configure"]> {
  const exported = ((await loader.load(file, source)) as { default?: Partial<Definitions[Kind]> } | undefined)?.default;
  if (exported?.kind === kind && typeof exported.configure === "function") return exported.configure;
  throw new BuildError(`${file} does not default-export a ${kind} script.`, {
    remedy: `Write: export default ${EXAMPLES[kind]};`,
  });
}
