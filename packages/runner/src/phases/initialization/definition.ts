import type { BuildScript, SettingsScript } from "../../model/definitions.ts";
import { BuildError } from "../../support/errors.ts";

type Definitions = { settings: SettingsScript; build: BuildScript };

const EXAMPLES = { settings: "defineSettings((settings) => { … })", build: "defineBuild((project) => { … })" };

/** The function that a script default-exports. */
export function definitionIn<Kind extends keyof Definitions>(
  exports: unknown,
  file: string,
  kind: Kind,
): Definitions[Kind]["configure"] {
  const exported = (exports as { default?: Partial<Definitions[Kind]> } | undefined)?.default;
  if (exported?.kind === kind && typeof exported.configure === "function") return exported.configure;
  throw new BuildError(`${file} does not default-export a ${kind} script.`, {
    remedy: `Write: export default ${EXAMPLES[kind]};`,
  });
}
