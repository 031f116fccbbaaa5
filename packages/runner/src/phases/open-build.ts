import type { Emit } from "../events/events.ts";
import type { Host } from "../model/host.ts";
import { recordRead } from "../model/properties/reads.ts";
import { currentScope } from "../model/scope.ts";
import type { Build } from "../model/settings/build.ts";
import { findPluginMembers } from "../scripts/packages.ts";
import { ScriptLoader } from "../scripts/script-loader.ts";
import type { ScriptStore } from "../scripts/script-store.ts";
import { Surveillance } from "../scripts/surveillance.ts";
import { memoize } from "../support/lazy.ts";
import { relativePath } from "../support/paths.ts";
import type { PropertyInputs, PropertySources } from "../text/properties/property-sources.ts";
import { Configurator } from "./configuration/configurator.ts";
import { moduleDigest } from "./execution/fingerprint/reads.ts";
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
  store: ScriptStore,
  initScripts: readonly string[],
): Promise<OpenBuild> {
  const { location, setup, secrets, watch } = invocation;
  const members = memoize(() => findPluginMembers(location.rootDir));
  const runner = Object.freeze(Object.defineProperty({ ...(await setup.api()) }, "__esModule", { value: true }));
  // One for all, since what a variant's scripts look at can decide this build too.
  const surveillance = new Surveillance(() => currentScope().fail !== undefined);

  async function open({ rootDir, inputs, properties, emit }: Variant): Promise<OpenBuild> {
    const loader: ScriptLoader = new ScriptLoader({
      store,
      runner,
      surveillance,
      watch,
      packages: setup.packages,
      warn: (text) => emit({ type: "log", level: "warn", text }),
      onComputedImport: (file) =>
        recordRead(
          { kind: "module", owner: "", name: relativePath(location.rootDir, file) },
          moduleDigest(file, loader),
        ),
    });
    if (emit === invocation.emit) invocation.locate = (frame) => loader.locate(frame);
    const host: Host = {
      inputs,
      properties,
      emit,
      secrets,
      watch,
      variable(name) {
        surveillance.variablesRead.add(name);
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
      build: await initialize(host, loader, rootDir, initScripts),
      loader,
      configurator: new Configurator(loader),
    };
  }

  return open({
    rootDir: location.rootDir,
    inputs: setup.inputs,
    properties: invocation.properties,
    emit: invocation.emit,
  });
}
