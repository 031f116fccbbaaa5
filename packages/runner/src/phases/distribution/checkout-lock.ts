import type { Assignment } from "../../model/settings/distribution.ts";

/**
 * Lets assignments share a checkout. Those of one build agree on every dependency's result, so they run together.
 * Another build's could replace those files under them, so they wait, in their order of arrival.
 */
export class CheckoutLock {
  readonly #running = new Set<Assignment>();
  readonly #waiting: { assignment: Assignment; start(): void }[] = [];

  async hold<T>(assignment: Assignment, work: () => Promise<T>): Promise<T> {
    await new Promise<void>((start) => {
      this.#waiting.push({ assignment, start });
      this.#admit();
    });
    try {
      return await work();
    } finally {
      this.#running.delete(assignment);
      this.#admit();
    }
  }

  #admit(): void {
    for (let first = this.#waiting[0]; first; first = this.#waiting[0]) {
      const { build, task } = first.assignment;
      if ([...this.#running].some((other) => other.build !== build || other.task === task)) return;
      this.#running.add(first.assignment);
      this.#waiting.shift();
      first.start();
    }
  }
}
