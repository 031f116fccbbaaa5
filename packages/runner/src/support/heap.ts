/** A priority queue that gives the item of lowest rank first. */
export class MinHeap<T> {
  readonly #items: T[] = [];
  readonly #rank: (item: T) => number;

  constructor(rank: (item: T) => number) {
    this.#rank = rank;
  }

  push(item: T): void {
    let at = this.#items.length;
    while (at > 0 && this.#rankAt((at - 1) >> 1) > this.#rank(item)) {
      this.#items[at] = this.#items[(at - 1) >> 1] as T;
      at = (at - 1) >> 1;
    }
    this.#items[at] = item;
  }

  pop(): T | undefined {
    const top = this.#items[0];
    const last = this.#items.pop();
    if (last === undefined || this.#items.length === 0) return top;
    let at = 0;
    for (;;) {
      const child = this.#rankAt(2 * at + 2) < this.#rankAt(2 * at + 1) ? 2 * at + 2 : 2 * at + 1;
      if (this.#rankAt(child) >= this.#rank(last)) break;
      this.#items[at] = this.#items[child] as T;
      at = child;
    }
    this.#items[at] = last;
    return top;
  }

  #rankAt(index: number): number {
    const item = this.#items[index];
    return item === undefined ? Infinity : this.#rank(item);
  }
}
