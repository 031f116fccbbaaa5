import fs from "node:fs";
import { memoize } from "../../support/lazy.ts";
import { isOnTerminal } from "./own-terminal.ts";
import { loadPtyLibrary, PseudoTerminal } from "./pseudo-terminal.ts";

/** Opens pseudo-terminals, and keeps them as large as the window. */
export class Terminals {
  readonly #open = new Map<PseudoTerminal, () => void>();
  readonly #nowhere = memoize(() => fs.openSync("/dev/null", "r"));
  readonly #library = memoize(() => {
    const library = isOnTerminal() ? loadPtyLibrary() : undefined;
    if (library) process.stdout.on("resize", () => this.#fitWindow());
    return library;
  });

  get areAvailable(): boolean {
    return this.#library() !== undefined;
  }

  /** Gives nothing off a terminal, or when the system has none left. */
  open(onOutput: (text: string) => void, onResize: () => void): PseudoTerminal | undefined {
    const library = this.#library();
    try {
      const terminal = library && new PseudoTerminal(library, onOutput);
      if (terminal) this.#open.set(terminal, onResize);
      void terminal?.closed.then(() => this.#open.delete(terminal));
      return terminal;
    } catch {
      return undefined;
    }
  }

  /**
   * A child's descriptors from 3 on. It would inherit our ends of all terminals, and keep them open after we have gone.
   * Node cannot mark them to be closed, but it can put something harmless in their places.
   */
  covers(): (number | "ignore")[] {
    const masters = [...this.#open.keys()].flatMap(({ isOpen, master }) => (isOpen ? master : []));
    return Array.from({ length: Math.max(2, ...masters) - 2 }, (_, index) =>
      masters.includes(index + 3) ? this.#nowhere() : "ignore",
    );
  }

  #fitWindow(): void {
    for (const [terminal, onResize] of this.#open) {
      terminal.fitWindow();
      onResize();
    }
  }
}
