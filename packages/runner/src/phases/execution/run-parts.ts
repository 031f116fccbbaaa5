import type { PrintEvent } from "../../events/events.ts";
import type { Host } from "../../model/host.ts";
import type { BuildCache } from "../../storage/cache/build-cache.ts";
import type { History } from "../../storage/history/history.ts";
import type { Processes } from "../../system/processes/processes.ts";
import type { ActionTools } from "./actions/actions.ts";
import type { Services } from "./actions/services.ts";
import type { SecretSources } from "./caching/secrecy.ts";
import type { KeySources } from "./caching/task-cache.ts";
import type { ValueSources } from "./fingerprint/values.ts";
import type { ExecutionOptions, Watch } from "./options.ts";
import type { Owners } from "./outputs/owners.ts";

/** The sum of what a task's run uses. */
export interface Workplace extends ActionTools, SecretSources, KeySources, ValueSources {
  host: Host;
  options: ExecutionOptions;
  observer: Watch | undefined;
  history: History;
  owners: Owners;
  processes: Processes;
  services: Services;
  cache: BuildCache | undefined;
  listeners: Map<string, (event: PrintEvent) => void>;
  flushOutput(task: string): void;
}
