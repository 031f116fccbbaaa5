import { getOrCreate } from "../../support/lazy.ts";
import { displayPath } from "../../support/paths.ts";
import { callersOf, type Frame, isOwnCode } from "../call-stack.ts";

export interface TrackerHost {
  rootDir: string;
  /** Identifies what is being configured: the settings, a project or a task. It is undefined in an action. */
  currentReads(): object | undefined;
  /** Hears of a path that loading or configuring depends on. */
  recordInput(file: string): void;
}

/** What some configuring code took from outside the build, other than through tsbuild's API. */
export interface ScriptInputs {
  /** By a label for messages, such as `file VERSION`. */
  values: Map<string, string | undefined>;
  /** The variables among the values, by name, since they may be secret. */
  variables: Map<string, string>;
  /** A use that could give another result each time, such as "build.ts called Date.now()". */
  unrepeatable: string | undefined;
}

/** A call that a script made while configuring, directly or through a package. */
export interface ScriptCall {
  /** Unless a package is continuing asynchronously, the nearest script on the stack. */
  script: string | undefined;
  isDirect: boolean;
  inputs: ScriptInputs;
}

const DEEPEST_STACK = 200;

/**
 * Records what scripts use while they configure, which node-apis.ts reports. The tasks that run those scripts' code have
 * it as inputs. Except for variables, the configuration cache cannot check such a use, so that build is not cached.
 */
export class InputTracker {
  /** The first use that keeps the configuration from being cached, such as "build.ts called fs.readFileSync()". */
  uncacheableUse: string | undefined;
  readonly variablesRead = new Set<string>();
  readonly host: TrackerHost;
  readonly #isScript: (file: string) => boolean;
  readonly #inputs = new Map<object | string, ScriptInputs>();

  constructor(host: TrackerHost, isScript: (file: string) => boolean) {
    this.host = host;
    this.#isScript = isScript;
  }

  /** What the top level of this file, or the configuration that has these reads, has used. */
  inputsOf(owner: object | string): ScriptInputs | undefined {
    return this.#inputs.get(owner);
  }

  /** `use` follows the script's name in a sentence. */
  noteUncacheable(script: string | undefined, use: string): string {
    const sentence = `${script ? displayPath(this.host.rootDir, script) : "a script or a package"} ${use}`;
    this.uncacheableUse ??= sentence;
    return sentence;
  }

  /**
   * Finds out whether a script that is configuring has called `callee`. With `throughNode`, it may have done so by way of
   * another of Node's functions.
   */
  callOf(callee: (...args: never[]) => unknown, throughNode: boolean): ScriptCall | undefined {
    const reads = this.host.currentReads();
    if (!reads) return undefined;
    const isNode = ({ file }: Frame): boolean => file.startsWith("node:");
    const isLoader = ({ file }: Frame): boolean => file.startsWith("node:internal/modules/");
    // Most calls are tsbuild's own, which one frame shows.
    const [caller] = callersOf(callee, 1);
    if (caller && (isOwnCode(caller.file) || (isNode(caller) && !throughNode))) return undefined;

    const frames = callersOf(callee, DEEPEST_STACK).filter((frame) => !isNode(frame) || isLoader(frame));
    const isScript = (frame: Frame): boolean => !isNode(frame) && !isOwnCode(frame.file) && this.#isScript(frame.file);
    const nearest = frames.find((frame) => isLoader(frame) || isOwnCode(frame.file) || isScript(frame));
    // Below the loader, a package is being imported, and that alone is no use of anything.
    if (frames.length === 0 || (nearest && !isScript(nearest))) return undefined;
    // A module's top level runs once, for whichever script imports it first, but counts for all that do.
    const owner = frames.find((frame) => frame.isTopLevel && isScript(frame))?.file ?? reads;
    const empty = (): ScriptInputs => ({ values: new Map(), variables: new Map(), unrepeatable: undefined });
    return { script: nearest?.file, isDirect: nearest === frames[0], inputs: getOrCreate(this.#inputs, owner, empty) };
  }
}

export function addValue({ inputs: { values } }: ScriptCall, label: string, value: string | undefined): void {
  const earlier = values.get(label);
  values.set(
    label,
    earlier === undefined || earlier.includes(value ?? "") ? (earlier ?? value) : `${earlier}\0${value}`,
  );
}
