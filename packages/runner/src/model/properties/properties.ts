import path from "node:path";
import { BuildError, type CallSite, raisedAt } from "../../support/errors.ts";
import { memoize } from "../../support/lazy.ts";
import { type PropertyLayer, type PropertyValue, valuesFrom } from "../../text/properties/layer.ts";
import type { Insertion, Stack } from "../../text/properties/property-sources.ts";
import { isKeyMaterial } from "../../text/secrets/embedded.ts";
import { currentScope } from "../scope.ts";
import type { Build } from "../settings/build.ts";
import type { ProjectDescriptor } from "../settings/descriptor.ts";
import { recordRead } from "./reads.ts";
import { EVERYTHING, TrackedView } from "./tracked-view.ts";

/** A layer that a plugin adds, and its place. */
export type LayerSpec = {
  /** After a project's own files, after those of the user home, or at the start, where everything beats it. */
  after: ProjectDescriptor | "home" | "start";
} & (
  | {
      /** A properties file, which may be absent. */
      file: string;
    }
  | {
      values: Readonly<Record<string, string>>;
      /** How reports describe where the values came from. */
      origin: string;
    }
);

/** The layers behind the properties of a project or of the settings. Plugins and reports use it; scripts rarely do. */
export class Properties {
  readonly #build: Build;
  readonly #owner: string;
  readonly #dirs: readonly string[];
  readonly #assertOpen: (change: string) => void;
  readonly #scripted: Map<string, PropertyValue>;
  readonly #views = new Map<string, TrackedView>();
  /** What was read while layers could still be added. */
  readonly #earlyReads: { kind: string; name: string; site: CallSite }[] = [];
  #insertions: readonly Insertion[];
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
    this.#insertions = parent ? parent.#insertions : [];
    this.#stack = this.#restack();
  }

  /** Every layer, weakest first. An action that calls this has every property as an input. */
  layers(): readonly PropertyLayer[] {
    this.#trackInAction(EVERYTHING);
    return this.#layers();
  }

  /** Every value that a property has been given, with its origin: first the one that counts, then those it beat. */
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
   * It is an error if a file changes a property that has already been read.
   */
  addLayers(id: string, specs: readonly LayerSpec[]): void {
    this.#assertOpen("add property layers to");
    const before = this.#earlyReads.map(({ kind, name }) => this.#find(kind, name)?.value);
    this.#insertions = this.#insertionsWith(id, specs);
    this.#stack = this.#restack();

    this.#earlyReads.forEach(({ kind, name, site }, index) => {
      const now = this.#find(kind, name);
      if (now?.file === undefined || now.value === before[index]) return;
      const message = `The ${kind} '${name}' was read before plugin '${id}' was applied, and ${now.origin} then changed it.`;
      throw raisedAt(site, new BuildError(message, { remedy: "Apply the plugin first, before any property is read." }));
    });
  }

  /** What `layers()` would give after `addLayers(id, specs)`. Nothing changes. */
  preview(id: string, specs: readonly LayerSpec[]): readonly PropertyLayer[] {
    const { layers } = this.#build.host.properties.stack(this.#dirs, this.#insertionsWith(id, specs));
    return [...layers, { kind: "script", values: this.#scripted }];
  }

  /**
   * A read-only record of derived values. Each name that a task reads from it, present or absent, becomes an input of
   * that task. `compute` runs when the record is first read, and again after the properties change.
   */
  view(id: string, compute: () => Iterable<readonly [string, string]>): Readonly<Record<string, string>> {
    this.#assertOpen("add a property view to");
    const view = new TrackedView(id, this.#owner, compute);
    this.#views.set(id, view);
    return view.asRecord();
  }

  /** @internal */
  set(name: string, value: string): void {
    this.#assertOpen("set a property of");
    this.#build.host.secrets.notice(name, value);
    this.#scripted.set(name, { name, value, origin: `setProperty() in ${this.#owner}` });
    for (const view of this.#views.values()) view.invalidate();
  }

  /** @internal Notes a read that a plugin applied later must not invalidate. */
  noteEarlyRead(kind: string, name: string, site: CallSite): void {
    this.#earlyReads.push({ kind, name, site });
  }

  /** @internal Not tracked. */
  lookup(kind: string, name: string): string | undefined {
    if (kind !== "property" && kind !== "system property") return this.#views.get(kind)?.lookup(name);
    if (name !== EVERYTHING) return this.#find(kind, name)?.value;
    return this.#layers()
      .flatMap(({ values }) => Array.from(values.values(), (each) => `${each.name}=${each.value}`))
      .join("\n");
  }

  #insertionsWith(id: string, specs: readonly LayerSpec[]): Insertion[] {
    const sources = this.#build.host.properties;
    const added = specs.map((spec) => {
      const layer =
        "file" in spec
          ? sources.file(path.resolve(this.#dirs.at(-1) ?? "", spec.file))
          : sources.layer("values", valuesFrom(Object.entries(spec.values), spec.origin));
      return { after: spec.after, layer: { addedBy: id, ...layer } };
    });
    return [...this.#insertions.filter(({ layer }) => layer.addedBy !== id), ...added];
  }

  #find(kind: string, name: string): PropertyValue | undefined {
    const { layers, systemProperties } = this.#stack();
    if (kind === "system property") return systemProperties.get(name);
    return this.#scripted.get(name) ?? layers.findLast(({ values }) => values.has(name))?.values.get(name);
  }

  #layers(): PropertyLayer[] {
    return [...this.#stack().layers, { kind: "script", values: this.#scripted }];
  }

  #trackInAction(name: string): void {
    const { fail, reads } = currentScope();
    if (fail && reads) recordRead({ kind: "property", owner: this.#owner, name }, this.lookup("property", name));
  }

  #restack(): () => Stack {
    for (const view of this.#views.values()) view.invalidate();
    return memoize(() => this.#build.host.properties.stack(this.#dirs, this.#insertions));
  }
}
