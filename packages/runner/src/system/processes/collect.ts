import type { ChildProcess } from "node:child_process";
import type { OutputStream } from "./command.ts";
import type { PseudoTerminal } from "./pseudo-terminal.ts";

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
}

/** A background process may keep a finished command's output open for ever. We leave once it has been quiet this long. */
const LINGER = 250;
/** Or after this many such waits, if it never is. */
const MOST_LINGERS = 4;

/** Passes on a command's output from its pipes or its terminal, and waits for the end of both it and its output. */
export class Collector {
  readonly #onOutput: (stream: OutputStream, text: string) => void;
  #chunks = 0;

  constructor(onOutput: (stream: OutputStream, text: string) => void) {
    this.#onOutput = onOutput;
  }

  hear(stream: OutputStream, text: string): void {
    this.#chunks++;
    this.#onOutput(stream, text);
  }

  async exitOf(child: ChildProcess, terminal: PseudoTerminal | undefined): Promise<Exit> {
    for (const stream of ["stdout", "stderr"] as const)
      child[stream]?.setEncoding("utf8").on("data", (text: string) => this.hear(stream, text));

    let timer: NodeJS.Timeout | undefined;
    const leave = (): void => {
      for (const stream of [child.stdout, child.stderr]) stream?.destroy();
      terminal?.close();
    };
    const linger = (times: number): void => {
      const before = this.#chunks;
      const check = (): void => (this.#chunks !== before && times > 1 ? linger(times - 1) : leave());
      // setImmediate lets output that arrived while we were busy be read first.
      timer = setTimeout(() => setImmediate(check), LINGER);
    };
    child.on("exit", () => {
      terminal?.release();
      linger(MOST_LINGERS);
    });
    try {
      const exit = await new Promise<Exit>((resolve, reject) =>
        child.on("error", reject).on("close", (code, signal) => resolve({ code, signal })),
      );
      if (terminal) await terminal.closed;
      return exit;
    } finally {
      clearTimeout(timer);
      terminal?.close();
    }
  }
}
