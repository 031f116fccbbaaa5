import type { BuildCache } from "../../storage/cache/build-cache.ts";
import { taskCacheFor } from "../execution/caching/task-cache.ts";
import type { TaskRun } from "../execution/strategy.ts";
import type { TaskNode } from "../planning/plan.ts";

/** Uploads the results of a task's dependencies to the remote cache, so that agents restore them and need not build them. */
export class DependencyUploader {
  readonly #cache: BuildCache;
  /** Tasks whose results may be only on this machine. */
  readonly #unshared = new Map<TaskNode, TaskRun>();
  readonly #visited = new Set<TaskNode>();
  #offers: Promise<unknown> = Promise.resolve();

  constructor(cache: BuildCache) {
    this.#cache = cache;
  }

  add(task: TaskRun): void {
    if (task.state.flags.cacheable) this.#unshared.set(task.node, task);
  }

  /** Only for a task that builds on no secret. */
  async uploadFor(node: TaskNode): Promise<void> {
    const pending = [...node.dependencies];
    for (const each of pending) {
      if (this.#visited.has(each)) continue;
      this.#visited.add(each);
      for (const dependency of each.dependencies) pending.push(dependency);
      const task = this.#unshared.get(each);
      this.#unshared.delete(each);
      if (task) this.#offers = this.#offers.then(() => taskCacheFor(task)?.offer((key) => this.#cache.offer(key)));
    }
    await this.#offers;
    await this.#cache.flush();
  }
}
