import { BuildError, captureCallSite } from "../../support/errors.ts";
import { displayPath } from "../../support/paths.ts";
import { didYouMean } from "../../support/suggest.ts";
import { enumerate } from "../../support/text.ts";
import { Extensible } from "../extensions.ts";
import type { Logger } from "../logger.ts";
import { callback, currentScope, expectString, untracked } from "../scope.ts";
import type { Build } from "../settings/build.ts";
import type { ProjectDescriptor } from "../settings/descriptor.ts";
import { Properties } from "./properties.ts";
import { orUnavailable, type Reads, recordAttempt } from "./reads.ts";

/** What a project and the settings have in common. Whatever a task reads through these becomes one of its inputs. */
export abstract class PropertyOwner extends Extensible {
  /** The build that this belongs to. */
  readonly build: Build;
  /** The layers behind the properties, with the origin of each value. */
  readonly properties: Properties;
  /** @internal */
  readonly ownerId: string;
  /** @internal What its scripts and plugins read outside any task. */
  readonly outsideReads: Reads = new Map();

  /** @internal */
  constructor(build: Build, ownerId: string, descriptor: ProjectDescriptor, parent: PropertyOwner | undefined) {
    super(build.host);
    this.build = build;
    this.ownerId = ownerId;
    this.properties = new Properties(build, ownerId, descriptor, parent?.properties, (change) =>
      this.assertOpen(change),
    );
    // A task may no longer need what it once read, so only its run may fail for want of that.
    build.host.readers.set(ownerId, (kind, name) => orUnavailable(() => this.lookupValue(kind, name)));
  }

  /** The folder of the settings script. */
  get rootDir(): string {
    return this.build.rootDir;
  }

  /** Prints at a level that the command line can select. */
  get logger(): Logger {
    return this.build.logger;
  }

  /** The value of a property. If it has none, the build fails and says where to set it. */
  property(name: string): string {
    const value = this.#readProperty("property", name, this.property);
    if (value !== undefined) return value;
    const layers = untracked(() => this.properties.layers());
    const similar = didYouMean(
      name,
      layers.flatMap(({ values }) => [...values.keys()]),
    );
    const files = layers.flatMap(({ file, format }) =>
      file && !format && !/gradle[^/\\]*$/.test(file) ? displayPath(this.rootDir, file) : [],
    );
    throw new BuildError(`The property '${name}' is not set.${similar}`, {
      remedy: `Pass -P${name}=<value>, or set it in ${enumerate(files, "or")}. If it is optional, use findProperty().`,
    });
  }

  /** The value of a property, or `undefined`. */
  findProperty(name: string): string | undefined {
    return this.#readProperty("property", name, this.findProperty);
  }

  /** Whether a property has a value, even an empty one. */
  hasProperty(name: string): boolean {
    return this.#readProperty("property", name, this.hasProperty) !== undefined;
  }

  /**
   * Supplies a secret property from a function, here and in the projects below. The function runs once, when the value
   * is first needed. Its value overrides those of files, and variables and `-P` override it.
   *
   * ```ts
   * settings.provideProperty("dbPassword", () => execFileSync("pass", ["shop/db"], { encoding: "utf8" }).trim());
   * ```
   */
  provideProperty(name: string, provide: () => string): void {
    this.properties.provide({
      name: expectString("A property's name", name),
      provide: callback("provideProperty", provide),
      site: captureCallSite(this.provideProperty),
    });
  }

  /** The value of `-Dname=…`, or of `systemProp.name` in the root project's or the user home's files. */
  systemProperty(name: string): string | undefined {
    return this.#readProperty("system property", name, this.systemProperty);
  }

  /** The value of an environment variable. Unlike `process.env`, this makes a task rerun when the value changes. */
  env(name: string): string | undefined {
    const value = this.trackedRead("environment variable", expectString("A variable's name", name));
    if (value !== undefined) this.build.host.secrets.notice(name, value);
    return value;
  }

  /** @internal */
  trackedRead(kind: string, name: string): string | undefined {
    return recordAttempt({ kind, owner: this.ownerId, name }, () => this.lookupValue(kind, name));
  }

  /** @internal */
  lookupValue(kind: string, name: string): string | undefined {
    return kind === "environment variable" ? this.build.host.variable(name) : this.properties.lookup(kind, name);
  }

  #readProperty(kind: string, name: string, caller: (name: string) => unknown): string | undefined {
    const value = this.trackedRead(kind, expectString("A property's name", name));
    if (currentScope().configuring === this) this.properties.noteEarlyRead(kind, name, captureCallSite(caller));
    return value;
  }
}
