import path from "node:path";
import { getOrCreate } from "../../support/lazy.ts";
import { displayPath } from "../../support/paths.ts";
import { lstatOptional } from "../../system/files/reading.ts";
import { variableKey } from "../../system/processes/variables.ts";
import type { Secrets } from "../secrets/secrets.ts";
import type { PropertyFormat } from "./format.ts";
import { formattedLayer } from "./formatted-layer.ts";
import { type PropertyLayer, type PropertyValue, valuesFrom, withoutPrefix } from "./layer.ts";
import { isNamedPipe, readNamedPipe } from "./named-pipes.ts";
import { MAX_SIZE, openPropertyFile, readPropertyFile } from "./property-files.ts";

/** What the invocation adds to the files. */
export interface PropertyInputs {
  userHome: string;
  env: Readonly<Record<string, string | undefined>>;
  projectProperties: ReadonlyMap<string, string>;
  systemProperties: ReadonlyMap<string, string>;
}

export interface PropertyObserver {
  secrets: Secrets;
  warn(message: string): void;
  /** Hears of every file before it is looked for. */
  recordInput(file: string): void;
  /** Whether a task has produced this file in an earlier build. */
  isOutputFile?(file: string): boolean;
  /** What each named pipe gave. Every configuration of one build shares this, so that none reads a pipe again. */
  pipes: Map<string, Uint8Array>;
}

/** Layers that a plugin has put after a folder's own, after the user home's, or before all others. */
export interface Insertion {
  after: { dir: string } | "home" | "start";
  layer: PropertyLayer;
}

export interface Stack {
  layers: PropertyLayer[];
  systemProperties: ReadonlyMap<string, PropertyValue>;
}

// Gradle's spelling comes first in each pair, so that ours wins.
const FILE_NAMES = ["gradle.properties", "tsbuild.properties"];
const VARIABLE_PREFIXES = ["ORG_GRADLE_PROJECT_", "TSBUILD_PROJECT_"];
const SYSTEM_PREFIXES = ["org.gradle.project.", "tsbuild.project."];

/** Reads each source of properties once, and stacks them in their order of precedence. */
export class PropertySources {
  /** Why the configuration cache must not store this build, such as a value that depends on more than files. */
  uncacheableReason: string | undefined;
  /** Lines to print once the build is planned, such as the name of its environment. */
  readonly announcements = new Set<string>();
  /** Called when a layer has lost its values. */
  readonly onWithdrawal: (() => void)[] = [];
  readonly #files = new Map<string, PropertyLayer>();
  readonly #systemPropertiesOf = new Map<PropertyLayer["values"], Map<string, PropertyValue>>();
  /** By name, the values that people wrote or that were interpolated from those, in any project or environment. */
  readonly #written = new Map<string, Set<string>>();
  readonly #possibleOutputFiles = new Map<string, Map<string, PropertyValue>>();
  readonly #displayRoot: string;
  readonly #inputs: PropertyInputs;
  readonly #observer: PropertyObserver;
  readonly #environment: PropertyLayer[];
  readonly #commandLine: PropertyLayer;
  readonly #commandLineSystem: Map<string, PropertyValue>;

  constructor(displayRoot: string, inputs: PropertyInputs, observer: PropertyObserver) {
    this.#displayRoot = displayRoot;
    this.#inputs = inputs;
    this.#observer = observer;
    this.#environment = VARIABLE_PREFIXES.map((prefix) => {
      const variables = Object.keys(inputs.env)
        .filter((name) => variableKey(name).startsWith(prefix))
        .map((name) => ({ name: prefix + name.slice(prefix.length), value: inputs.env[name] ?? "", origin: name }));
      return this.layer("environment", withoutPrefix(variables, prefix));
    });
    this.#commandLine = this.layer("command-line", valuesFrom(inputs.projectProperties, "-P"));
    this.#commandLineSystem = valuesFrom(inputs.systemProperties, "-D");
    this.layer("system", this.#commandLineSystem);
  }

  /** Makes a layer, and makes its secrets known before anything can print them. */
  layer(kind: PropertyLayer["kind"], values: ReadonlyMap<string, PropertyValue>): PropertyLayer {
    for (const { name, value } of values.values()) {
      if (kind === "values") this.#observer.secrets.notice(name, value);
      else this.notice(name, value, false);
    }
    return { kind, values };
  }

  /** Whether a person gave a property this value, in a file, a variable or an option. Otherwise code has made it. */
  gives(name: string, value: string): boolean {
    return this.#written.get(name)?.has(value) ?? false;
  }

  /** Makes known a value that a person wrote, or that was computed for a property. */
  notice(name: string, value: string, isSecret: boolean): void {
    getOrCreate(this.#written, name, () => new Set<string>()).add(value);
    if (isSecret) this.#observer.secrets.concealAs(name, value);
    else this.#observer.secrets.notice(name, value);
  }

  file(file: string): PropertyLayer {
    return getOrCreate(this.#files, file, () => {
      this.#observer.recordInput(file);
      const values = readPropertyFile(file, displayPath(this.#displayRoot, file), this.#observer.warn);
      return { file, ...this.layer("file", values) };
    });
  }

  formattedFile(file: string, format: PropertyFormat): PropertyLayer {
    return getOrCreate(this.#files, `${file}\0${format.id}`, (): PropertyLayer => {
      const { recordInput, warn, isOutputFile } = this.#observer;
      recordInput(file);
      const isSkipped = format.skipsProducts && lstatOptional(file) && isOutputFile?.(file);
      const shown = displayPath(this.#displayRoot, file);
      const piped = format.readsPipes && isNamedPipe(file) ? this.#readPipe(file, shown) : undefined;
      const source = isSkipped ? undefined : openPropertyFile(file, shown, warn, piped);
      if (!source) return { kind: "file", file, format: format.id, values: new Map() };
      const layer = formattedLayer(source, format, {
        onValue: (name, value) => this.notice(name, value, format.secret ?? false),
        onCompute: () => {
          this.uncacheableReason = "a plugin computed a property, as by decrypting it";
        },
      });
      if (format.skipsProducts && layer.values instanceof Map) this.#possibleOutputFiles.set(file, layer.values);
      return layer;
    });
  }

  #readPipe(file: string, name: string): Uint8Array {
    this.uncacheableReason = `${name} is a named pipe`;
    return getOrCreate(this.#observer.pipes, file, () => readNamedPipe(file, name, MAX_SIZE));
  }

  /** The files that have been read, but must not count if it turns out that a task produces them. */
  get possibleOutputFiles(): string[] {
    return [...this.#possibleOutputFiles.keys()];
  }

  /** Empties the layer of one of the `possibleOutputFiles`. */
  withdraw(file: string): void {
    this.#possibleOutputFiles.get(file)?.clear();
    this.#systemPropertiesOf.clear();
    for (const listener of this.onWithdrawal) listener();
  }

  /** The layers that a folder has without any plugin. */
  filesIn(dir: string): PropertyLayer[] {
    return FILE_NAMES.map((name) => this.file(dir + path.sep + name));
  }

  /** The layers of a project whose ancestors' folders and own are `dirs`, root first. */
  stack(dirs: readonly string[], insertions: readonly Insertion[], provided: readonly PropertyLayer[] = []): Stack {
    const inserted = (matches: (after: Insertion["after"]) => boolean): PropertyLayer[] =>
      insertions.filter(({ after }) => matches(after)).map(({ layer }) => layer);

    const projects = dirs.map((dir) => [
      ...this.filesIn(dir),
      ...inserted((after) => typeof after === "object" && after.dir === dir),
    ]);
    const home = [...this.filesIn(this.#inputs.userHome), ...inserted((after) => after === "home")];

    const systemProperties = new Map<string, PropertyValue>();
    const system: PropertyLayer[] = [];
    const addSystem = (values: Map<string, PropertyValue>, addedBy?: string): void => {
      if (values.size === 0) return;
      for (const [name, value] of values) systemProperties.set(name, value);
      for (const prefix of SYSTEM_PREFIXES) {
        system.push({ kind: "system", values: withoutPrefix(values.values(), prefix), ...(addedBy && { addedBy }) });
      }
    };
    for (const { values, addedBy, hidesNames } of [...(projects[0] ?? []), ...home]) {
      if (hidesNames) continue;
      addSystem(
        getOrCreate(this.#systemPropertiesOf, values, () => withoutPrefix(values.values(), "systemProp.")),
        addedBy,
      );
    }
    addSystem(this.#commandLineSystem);

    const first = inserted((after) => after === "start");
    return {
      layers: [...first, ...projects.flat(), ...home, ...provided, ...this.#environment, ...system, this.#commandLine],
      systemProperties,
    };
  }

  /** An option of the runner, such as `parallel`, under either spelling. `-D` sets one directly, as it does in Gradle. */
  runnerOptions(rootDir: string): (option: string) => PropertyValue | undefined {
    const { layers } = this.stack([rootDir], []);
    const sources = layers.map(({ values }) => values).toSpliced(-1, 0, this.#commandLineSystem);
    const strongestFirst = sources.filter((values) => values.size > 0).reverse();
    return (option) => {
      for (const values of strongestFirst) {
        const found = values.get(`tsbuild.${option}`) ?? values.get(`org.gradle.${option}`);
        if (found) return found;
      }
      return undefined;
    };
  }
}
