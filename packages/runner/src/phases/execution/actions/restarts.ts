import { randomUUID } from "node:crypto";
import type { Reads } from "../../../model/properties/reads.ts";
import { hashOf, hashOfEntries } from "../../../support/hash.ts";
import { digestOf, takeSnapshot } from "../../../system/files/snapshot.ts";
import type { Plan, TaskNode } from "../../planning/plan.ts";
import type { HoldsSecret } from "../caching/secrecy.ts";
import { hashReads, type RepeatReads } from "../fingerprint/reads.ts";
import { type ValueSources, valuesOf } from "../fingerprint/values.ts";
import type { Results } from "../results.ts";
import type { Examined } from "../steps/fingerprint.ts";
import type { ServiceFingerprint } from "./service-host.ts";
import type { Services } from "./services.ts";

interface Tools {
  services: Services;
  results: Results;
  sources: ValueSources;
  repeatReads: RepeatReads;
  holdsSecret: HoldsSecret;
}

/** Decides which services a continuous build restarts: those whose definition, inputs or dependencies have changed. */
export class Restarts {
  readonly #tools: Tools;
  /** The services, and all that they build on. */
  readonly #relevant: ReadonlySet<TaskNode>;
  /** For those of them that leave no products to compare: a hash of their definitions and inputs. */
  readonly #hashes = new Map<TaskNode, string>();

  constructor(tools: Tools) {
    this.#tools = tools;
    this.#relevant = withDependencies(tools.services.outliving);
  }

  /** Hears of every task before it runs. True for a service that is up as it should be, and so has nothing to do. */
  keep(task: Examined): boolean {
    const { node, state, upstream } = task;
    const { services, results, repeatReads, holdsSecret } = this.#tools;
    if (!task.alwaysRuns || !this.#relevant.has(node)) return false;
    this.#hashes.set(node, this.#ownHash(task));
    const earlier = services.inheritedBy(node);
    const reads = repeatReads(earlier?.reads ?? []);
    if (!earlier || earlier.hash !== this.fingerprintOf(node, reads)?.hash) return false;
    services.adopt(node);
    const products = new Map();
    const digest = results.digestOf(products, hashOfEntries(upstream));
    results.enter(state.handle, { digest, products, holdsSecret: holdsSecret(task, reads, []) });
    return true;
  }

  /** `reads` are those of the actions that come before its command. */
  fingerprintOf(service: TaskNode, reads: Reads): ServiceFingerprint | undefined {
    if (!this.#relevant.has(service)) return undefined;
    const parts = Object.entries(hashReads(reads));
    for (const node of withDependencies([service]))
      parts.push([node.state.id, this.#hashes.get(node) ?? ""], ...this.#tools.results.upstreamOf(node));
    return { hash: hashOfEntries(parts), reads: [...reads.keys()] };
  }

  #ownHash({ state, findInputs }: Examined): string {
    const { sources } = this.#tools;
    try {
      const values = hashOfEntries(valuesOf(state, [], sources));
      return hashOf(values + digestOf(takeSnapshot(findInputs(), undefined), sources.rootDir));
    } catch {
      // What cannot be compared counts as changed. The task's run reports it, if it matters.
      return randomUUID();
    }
  }
}

function withDependencies(nodes: Plan): Set<TaskNode> {
  const found = new Set(nodes);
  for (const node of found) for (const dependency of node.dependencies) found.add(dependency);
  return found;
}
