import path from "node:path";
import { BuildError, type CallSite, raisedAt } from "../../support/errors.ts";
import { memoize } from "../../support/lazy.ts";
import type { PropertyFormat } from "../../text/properties/format.ts";
import { type PropertyLayer, type PropertyValue, valuesFrom } from "../../text/properties/layer.ts";
import type { Insertion, Stack } from "../../text/properties/property-sources.ts";
import { isKeyMaterial } from "../../text/secrets/embedded.ts";
import { currentScope, untracked } from "../scope.ts";
import type { Build } from "../settings/build.ts";
import type { ProjectDescriptor } from "../settings/descriptor.ts";
import { type Derivation, deriveStack, findIn } from "./derivation.ts";
import { type Provider, providedValue } from "./provided.ts";
import { orUnavailable, readKey, recordRead } from "./reads.ts";
import { EVERYTHING, TrackedView, type ViewEntries } from "./tracked-view.ts";

/** A layer that a plugin adds, and its place. */
export type LayerSpec = {
  /** After a project's own files, after those of the user home, or at the start, where everything overrides it. */
  after: ProjectDescriptor | "home" | "start";
} & (
  | {
      /** A file, which may be absent. */
      file: string;
      /** How to read it, unless it is a properties file. */
      format?: PropertyFormat;
    }
  | {
      values: Readonly<Record<string, string>>;
      /** How reports describe where the values came from. */
      origin: string;
    }
);

/** By the id of the layers that each came with. */
type Derivations = ReadonlyMap<string, Derivation | undefined>;

/** Gets the same `layers`, weakest first, for as long as they do not change. */
type ReadListener = (name: string, layers: readonly PropertyLayer[]) => void;

/** The layers behind the properties of a project or of the settings. Plugins and reports use it; scripts rarely do. */
export class Properties {
  readonly #build: Build;
  readonly #owner: string;
  readonly #dirs: readonly string[];
  readonly #assertOpen: (change: string) => void;
  readonly #scripted: Map<string, PropertyValue>;
  readonly #provided: Map<string, PropertyValue>;
  readonly #readListeners: Map<string, ReadListener>;
  readonly #views = new Map<string, TrackedView>();
  /** What was read while layers could still be added. */
  readonly #earlyReads: { kind: string; name: string; site: CallSite }[] = [];
  #insertions: readonly Insertion[];
  #derivations: Derivations;
  #stack: () => Stack;

  /** @internal */
  constructor(
    build: Build,
    owner: string,
    descriptor: ProjectDescriptor,
    parent: Properties | undefined,
    assertOpen: (change: string) => void,
  ) {
    this.#build = build;
    this.#owner = owner;
    this.#dirs = descriptor.lineage.map(({ dir }) => dir);
    this.#assertOpen = assertOpen;
    this.#scripted = new Map(parent ? parent.#scripted : []);
    this.#provided = new Map(parent ? parent.#provided : []);
    this.#readListeners = new Map(parent ? parent.#readListeners : []);
    this.#insertions = parent ? parent.#insertions : [];
    this.#derivations = parent ? parent.#derivations : new Map();
    this.#stack = this.#restack();
    build.host.properties.onWithdrawal.push(() => {
      this.#stack = this.#restack();
    });
  }

  /** Every layer, weakest first. An action that calls this has every property as an input. */
  layers(): readonly PropertyLayer[] {
    this.#trackInAction(EVERYTHING);
    return this.#layers();
  }

  /** The value that counts, with its origin. No weaker layer is looked into. */
  find(name: string): PropertyValue | undefined {
    this.#trackInAction(name);
    return this.#find("property", name);
  }

  /** Every value that a property has been given, with its origin: first the one that counts, then those that it overrides. */
  explain(name: string): readonly PropertyValue[] {
    this.#trackInAction(name);
    return this.#layers()
      .flatMap(({ values }) => values.get(name) ?? [])
      .reverse();
  }

  /** Whether a value is secret, by its property's name or because it holds a secret. */
  isSecret(name: string, value: string): boolean {
    return this.mask(name, value) !== value;
  }

  /** A value with its secrets masked. Mask before you shorten or encode it: only whole secrets are found in output. */
  mask(name: string, value: string): string {
    const { secrets, properties } = this.#build.host;
    return properties.gives(name, value) ? secrets.maskWrittenValue(name, value) : secrets.maskValue(name, value);
  }

  /** A name as a report may show it. The lines of a key that was pasted into a file become names, and are masked. */
  maskName(name: string): string {
    return isKeyMaterial(name) ? this.#build.host.secrets.maskText(name) : name;
  }

  /**
   * Adds layers for this project and its descendants, in place of any that it inherited under the same `id`.
   * It is an error if a file changes a property that has already been read. `derive` applies to the values of all layers.
   */
  addLayers(id: string, specs: readonly LayerSpec[], derive?: Derivation): void {
    this.#assertOpen("add property layers to");
    const before = this.#earlyReads.map(({ kind, name }) => this.#find(kind, name)?.value);
    this.#insertions = this.#insertionsWith(id, specs);
    this.#derivations = new Map(this.#derivations).set(id, derive);
    this.#stack = this.#restack();

    this.#earlyReads.forEach(({ kind, name, site }, index) => {
      const now = this.#find(kind, name);
      if (now?.file === undefined || now.value === before[index]) return;
      const message = `The ${kind} '${name}' was read before plugin '${id}' was applied, and ${now.origin} then changed it.`;
      throw raisedAt(site, new BuildError(message, { remedy: "Apply the plugin first, before any property is read." }));
    });
  }

  /** What `layers()` would give after `addLayers` with the same arguments. Nothing changes. */
  preview(id: string, specs: readonly LayerSpec[], derive?: Derivation): readonly PropertyLayer[] {
    const { layers } = this.#stackOf(this.#insertionsWith(id, specs), new Map(this.#derivations).set(id, derive));
    return [...layers, { kind: "script", values: this.#scripted }];
  }

  /**
   * A read-only record of derived values. Each name that a task reads from it, present or absent, becomes an input of
   * that task. `compute` runs when the record is first read, and again after the properties change.
   * A value that is given as a function is computed only if it is read.
   */
  view(id: string, compute: () => ViewEntries): Readonly<Record<string, string>> {
    this.#assertOpen("add a property view to");
    const view = new TrackedView(id, this.#owner, compute);
    this.#views.set(id, view);
    return view.asRecord();
  }

  /** Calls `listener` for each read of a property, here and in descendants. It replaces one inherited under this `id`. */
  onRead(id: string, listener: ReadListener): void {
    this.#readListeners.set(id, listener);
  }

  /** Tells the listeners of `onRead` that a property is used. Call it when you take a value from `layers()`. */
  noteRead(name: string): void {
    for (const listener of this.#readListeners.values()) untracked(() => listener(name, this.#stack().layers));
  }

  /** @internal */
  provide(provider: Provider): void {
    this.#assertOpen("provide a property to");
    this.#provided.set(provider.name, providedValue(provider, this.#owner, this.#build.host.properties));
    this.#stack = this.#restack();
  }

  /** @internal */
  set(name: string, value: string): void {
    this.#assertOpen("set a property of");
    this.#build.host.secrets.notice(name, value);
    this.#scripted.set(name, { name, value, origin: `setProperty() in ${this.#owner}` });
    if ([...this.#derivations.values()].some(Boolean)) this.#stack = this.#restack();
    else for (const view of this.#views.values()) view.invalidate();
  }

  /** @internal Notes a read that a plugin applied later must not invalidate. */
  noteEarlyRead(kind: string, name: string, site: CallSite): void {
    this.#earlyReads.push({ kind, name, site });
  }

  /** @internal Not tracked. */
  lookup(kind: string, name: string): string | undefined {
    if (kind !== "property" && kind !== "system property") return this.#views.get(kind)?.lookup(name);
    if (name !== EVERYTHING && kind === "property") this.noteRead(name);
    if (name !== EVERYTHING) return this.#find(kind, name)?.value;
    return this.#layers()
      .flatMap(({ values }) => orUnavailable(() => Array.from(values.values(), describe)))
      .join("\n");
  }

  #insertionsWith(id: string, specs: readonly LayerSpec[]): Insertion[] {
    const sources = this.#build.host.properties;
    const layerOf = (spec: LayerSpec): PropertyLayer => {
      if (!("file" in spec)) return sources.layer("values", valuesFrom(Object.entries(spec.values), spec.origin));
      const file = path.resolve(this.#dirs.at(-1) ?? "", spec.file);
      return spec.format ? sources.formattedFile(file, spec.format) : sources.file(file);
    };
    const added = specs.map((spec) => ({ after: spec.after, layer: { addedBy: id, ...layerOf(spec) } }));
    return [...this.#insertions.filter(({ layer }) => layer.addedBy !== id), ...added];
  }

  #find(kind: string, name: string): PropertyValue | undefined {
    const { layers, systemProperties } = this.#stack();
    if (kind === "system property") return systemProperties.get(name);
    return this.#scripted.get(name) ?? findIn(layers, name);
  }

  #layers(): PropertyLayer[] {
    return [...this.#stack().layers, { kind: "script", values: this.#scripted }];
  }

  #trackInAction(name: string): void {
    const { fail, reads } = currentScope();
    const address = { kind: "property", owner: this.#owner, name };
    if (fail && reads && !reads.has(readKey(address)))
      recordRead(
        address,
        orUnavailable(() => this.lookup("property", name)),
      );
  }

  #restack(): () => Stack {
    for (const view of this.#views.values()) view.invalidate();
    return memoize(() => this.#stackOf(this.#insertions, this.#derivations));
  }

  #stackOf(insertions: readonly Insertion[], derivations: Derivations): Stack {
    const sources = this.#build.host.properties;
    const provided: PropertyLayer[] = this.#provided.size > 0 ? [{ kind: "provided", values: this.#provided }] : [];
    let stack = sources.stack(this.#dirs, insertions, provided);
    for (const derive of derivations.values()) {
      if (!derive) continue;
      stack = deriveStack(stack, derive, {
        scripted: this.#scripted,
        variable: (name) => this.#variable(name),
        onRead: (name) => this.noteRead(name),
        isSecret: (name, value) => this.isSecret(name, value),
        onBuilt: (name, value, isSecret) => sources.notice(name, value, isSecret),
      });
    }
    return stack;
  }

  #variable(name: string): PropertyValue | undefined {
    const { host } = this.#build;
    const value = host.variable(name);
    // `process.env` inherits members such as `constructor`.
    if (typeof value !== "string") return undefined;
    host.properties.notice(name, value, false);
    return { name, value, origin: `the variable ${name}` };
  }
}

function describe(each: PropertyValue): string {
  return `${each.name}=${orUnavailable(() => each.value)}`;
}
