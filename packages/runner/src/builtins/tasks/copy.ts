import { targetsOf, writeEntries } from "../../model/copy/write-entries.ts";
import type { TaskContext } from "../../model/task/context.ts";
import { BUILT_IN, type TaskKind } from "../../model/task/state.ts";
import { Task } from "../../model/task/task.ts";
import { isWithin } from "../../support/paths.ts";
import { CopyingTask } from "./copying-task.ts";

/**
 * Copies files, keeping their modes. It writes only what differs, and removes the files that it made before and no
 * longer does. Anything else in the destination stays.
 *
 * ```ts
 * task.from("templates").into("config").filter(replaceTokens({ version: project.version }));
 * ```
 */
export class Copy extends CopyingTask {
  /** @internal */
  static override readonly [BUILT_IN]: TaskKind = "copy";

  constructor() {
    super();
    const state = Task.stateOf(this);
    const rules = CopyingTask.rulesOf(this);
    state.outputs.push(() => {
      const root = rules.destinationDir();
      // A script's actions may write there too, but a whole project is too much to search for that.
      return [
        { kind: state.scriptCode.actions && !isWithin(root, this.project.dir) ? "dir" : "managed", query: { root } },
      ];
    });
    this.validate(() =>
      rules.destination === undefined
        ? { message: "The copy has no destination.", remedy: 'Call into("folder").' }
        : undefined,
    );
  }

  /** @internal */
  outputPath(): string {
    return CopyingTask.rulesOf(this).destinationDir();
  }

  /** @internal */
  override plannedFiles(): string[] {
    return targetsOf(this.entries(), CopyingTask.rulesOf(this));
  }

  /** @internal What else has to leave the destination. */
  straysAmong(_targets: ReadonlySet<string>): string[] {
    return [];
  }

  override async run(context: TaskContext): Promise<void> {
    const effects = Task.stateOf(this).writing;
    const rules = CopyingTask.rulesOf(this);
    const entries = this.entries();
    const targets = new Set(targetsOf(entries, rules));
    if (entries.length === 0) effects.reportNoSource();
    const leaving = [...effects.outputFilesOtherThan(targets), ...this.straysAmong(targets)];
    await writeEntries(entries, leaving, rules, effects, context.signal);
  }
}
