import type { Emit } from "../events/events.ts";
import type { Host } from "../model/host.ts";
import { currentScope } from "../model/scope.ts";
import type { Build } from "../model/settings/build.ts";
import { findPluginMembers } from "../scripts/packages.ts";
import { ScriptLoader } from "../scripts/script-loader.ts";
import type { StateDir } from "../storage/state-dir.ts";
import { memoize } from "../support/lazy.ts";
import type { PropertyInputs, PropertySources } from "../text/properties/property-sources.ts";
import { Configurator } from "./configuration/configurator.ts";
import { initialize } from "./initialization/initialize.ts";
import type { Invocation } from "./invocation.ts";

export interface OpenBuild {
  build: Build;
  loader: ScriptLoader;
  configurator: Configurator;
}

interface Variant {
  rootDir: string;
  inputs: PropertyInputs;
  properties: PropertySources;
  emit: Emit;
}

/** Initializes the build. Its projects are then configured as they are asked for. */
export async function openBuild(
  invocation: Invocation,
  stateDir: StateDir,
  initScripts: readonly string[],
): Promise<OpenBuild> {
  const { location, setup, secrets } = invocation;
  const recordInput = invocation.files.recordConfigurationInput;
  const members = memoize(() => findPluginMembers(location.rootDir));
  setup.scripts.loader ??= new ScriptLoader({
    runner: Object.freeze({ ...(await setup.api()) }),
    rootDir: location.rootDir,
    packages: setup.packages,
    cacheDir: () => stateDir.compiledScripts(),
    currentReads: () => (currentScope().fail ? undefined : currentScope().reads),
    recordInput,
    warn: (text) => invocation.emit({ type: "log", level: "warn", text }),
  });
  const { loader } = setup.scripts;

  async function open({ rootDir, inputs, properties, emit }: Variant): Promise<OpenBuild> {
    const load = loader.createInstance();
    const host: Host = {
      inputs,
      properties,
      emit,
      secrets,
      recordInput,
      variable(name) {
        loader.inputs.variablesRead.add(name);
        return inputs.env[name];
      },
      startDir: location.startDir,
      reservedOptions: setup.reservedOptions,
      readers: new Map(),
      pluginFor: (member) => members().get(member),
      async configureWith(dir, added) {
        const silence: Emit = () => {};
        const changed = {
          ...inputs,
          projectProperties: new Map([...inputs.projectProperties, ...Object.entries(added)]),
        };
        const other = await open({
          rootDir: dir,
          inputs: changed,
          properties: invocation.sourcesFor(changed, silence),
          emit: silence,
        });
        return other.configurator.projects(other.build.projects);
      },
    };
    return {
      build: await initialize(host, loader, load, rootDir, initScripts),
      loader,
      configurator: new Configurator(load),
    };
  }

  return open({
    rootDir: location.rootDir,
    inputs: setup.inputs,
    properties: invocation.properties,
    emit: invocation.emit,
  });
}
