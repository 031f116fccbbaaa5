import { stripVTControlCharacters } from "node:util";
import type * as Listr2 from "listr2";
import { loadLibrary } from "../support/installation.ts";

type Row = Listr2.Listr["tasks"][number];

/**
 * Has listr2 draw the running tasks. It gets no others, which would slow it down, and never schedules or prints.
 *
 * Its public API offers a renderer only to a list that listr2 runs itself, and that renderer takes over the process's
 * output. So this sets the rows' states directly, and listr2's version is pinned.
 */
export class RunningList {
  readonly #listr = loadLibrary<typeof Listr2>("listr2");
  readonly #rows = new Map<string, Row>();
  readonly #shown: Row[] = [];
  readonly #spinner = new this.#listr.Spinner();
  readonly #renderer: Listr2.DefaultRenderer;
  readonly #hasColour: boolean;

  private constructor(hasColour: boolean) {
    const { DefaultRenderer, ListrEventManager, ListrLogger, ProcessOutput, createWritable } = this.#listr;
    const nowhere = createWritable(() => {}) as NodeJS.WriteStream;
    const logger = new ListrLogger<never>({
      useIcons: true,
      toStderr: [],
      processOutput: new ProcessOutput(nowhere, nowhere),
    });
    const options = { formatOutput: "truncate", spinner: this.#spinner, logger } as const;
    this.#renderer = new DefaultRenderer(this.#shown as never, options, new ListrEventManager());
    this.#hasColour = hasColour;
  }

  static async create(hasColour: boolean): Promise<RunningList> {
    const list = new RunningList(hasColour);
    await list.#renderer.render();
    list.#spinner.stop();
    return list;
  }

  async draw(tasks: readonly (readonly [path: string, lastLine: string])[]): Promise<string[]> {
    const rows: Row[] = [];
    for (const [path] of tasks) rows.push(this.#rows.get(path) ?? (await this.#createRow(path)));
    this.#shown.splice(0, Infinity, ...rows);
    this.#spinner.spin();
    // A row starts to listen for output only when it is first drawn.
    this.#renderer.create();
    tasks.forEach(([, lastLine], index) => {
      if (rows[index] && lastLine !== "")
        rows[index].output$ = stripVTControlCharacters(lastLine).replace(/\p{Cc}/gu, " ");
    });
    const frame = this.#renderer.create();
    return (this.#hasColour ? frame : stripVTControlCharacters(frame)).split(/\r?\n/);
  }

  async #createRow(title: string): Promise<Row> {
    const { Listr, ListrTaskState } = this.#listr;
    const row = new Listr({ title, task() {} }, { registerSignalListeners: false }).tasks[0] as Row;
    await row.check({});
    row.state$ = ListrTaskState.STARTED;
    this.#rows.set(title, row);
    return row;
  }
}
