import type { BuildCache } from "../../../storage/cache/build-cache.ts";
import type { TaskNode } from "../../planning/plan.ts";
import type { Examined } from "../steps/fingerprint.ts";
import type { Steps } from "../steps.ts";
import { localPartOf } from "./stores.ts";

/** Sees to it that the remote cache has what a task builds on, so that agents restore it and need not build it. */
export class Supplies {
  readonly #cache: BuildCache;
  readonly #cacheFor: Steps["cacheFor"];
  /** Tasks whose results may be only on this machine. */
  readonly #unshared = new Map<TaskNode, Examined>();
  readonly #visited = new Set<TaskNode>();
  #offers: Promise<unknown> = Promise.resolve();

  constructor(cache: BuildCache, cacheFor: Steps["cacheFor"]) {
    this.#cache = cache;
    this.#cacheFor = cacheFor;
  }

  note(task: Examined): Examined {
    if (task.state.cacheable) this.#unshared.set(task.node, task);
    return task;
  }

  /** An agent has pushed it. */
  forget(node: TaskNode): void {
    this.#unshared.delete(node);
  }

  /** Only for a task that builds on no secret. */
  async provideFor(node: TaskNode): Promise<void> {
    const store = localPartOf(this.#cache, (key) => this.#cache.offer(key));
    const pending = [...node.dependencies];
    for (const each of pending) {
      if (this.#visited.has(each)) continue;
      this.#visited.add(each);
      for (const dependency of each.dependencies) pending.push(dependency);
      const task = this.#unshared.get(each);
      this.#unshared.delete(each);
      if (task) this.#offers = this.#offers.then(() => this.#cacheFor(task, store)?.find());
    }
    await this.#offers;
    await this.#cache.flush();
  }
}
