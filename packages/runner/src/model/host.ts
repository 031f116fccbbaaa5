import type { Emit } from "../events/events.ts";
import type { PropertyInputs, PropertySources } from "../text/properties/property-sources.ts";
import type { Secrets } from "../text/secrets/secrets.ts";
import type { Project } from "./project/project.ts";

/** What the model needs from whatever runs it: the command, or the test kit. */
export interface Host {
  readonly inputs: PropertyInputs;
  readonly startDir: string;
  readonly secrets: Secrets;
  readonly properties: PropertySources;
  readonly emit: Emit;
  /** Names that a task option cannot have, since the command line would take them first. */
  readonly reservedOptions: ReadonlySet<string>;
  /** By the id of each project and settings, so that a read recorded by an earlier build can be repeated. */
  readonly readers: Map<string, (kind: string, name: string) => string | undefined>;
  /** Records that the configuration depends on this file, on its absence, or on the entries of this folder. */
  recordInput(file: string): void;
  /** The value of an environment variable, on which the configuration then depends. */
  variable(name: string): string | undefined;
  /** The plugin that would add a member of this name, if one is installed. */
  pluginFor(member: string): { packageName: string; exportName: string } | undefined;
  /** Configures every project of the build in `rootDir` afresh. */
  configureWith(rootDir: string, properties: Readonly<Record<string, string>>): Promise<readonly Project[]>;
}
