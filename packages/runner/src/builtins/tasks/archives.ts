import path from "node:path";
import { Filtering } from "../../model/copy/filtering.ts";
import { lazy } from "../../model/scope.ts";
import type { TaskContext } from "../../model/task/context.ts";
import { BUILT_IN, type TaskKind } from "../../model/task/state.ts";
import { Task } from "../../model/task/task.ts";
import { BuildError } from "../../support/errors.ts";
import { evaluate, type Lazy } from "../../support/lazy.ts";
import { toPosix } from "../../support/paths.ts";
import { CopyingTask } from "./copying-task.ts";
import type { ArchiveFormat } from "./write-archive.ts";

const NO_FILE = { message: "The archive has no name.", remedy: 'Call archive("build/name.zip").' };

/** What `Zip` and `Tar` have in common. The same files give the same bytes: order, times, owners and modes are fixed. */
export abstract class ArchiveTask extends CopyingTask {
  #file: Lazy<string> | undefined;

  constructor() {
    super();
    const state = Task.stateOf(this);
    state.outputs.push(() => [{ kind: "managed", query: { root: this.outputPath() } }]);
    state.settings.set("its folder inside the archive", () => this.#prefix());
    this.validate(() => (this.#file === undefined ? NO_FILE : undefined));
  }

  /** The file to write. */
  archive(file: Lazy<string>): this {
    this.assertOpen("change the files of");
    this.#file = lazy(file);
    return this;
  }

  /** @internal */
  outputPath(): string {
    if (this.#file === undefined) throw new BuildError(NO_FILE.message, NO_FILE);
    return this.project.file(this.#file);
  }

  /** @internal */
  override plannedFiles(): string[] {
    return [this.outputPath()];
  }

  /** @internal */
  abstract archiveFormat(): ArchiveFormat;

  override async run(context: TaskContext): Promise<void> {
    const effects = Task.stateOf(this).writing;
    const file = this.outputPath();
    const entries = this.entries();
    const batch = effects.beginBatch(path.dirname(file));
    try {
      batch.remove(effects.outputFilesOtherThan(new Set(entries.length === 0 ? [] : [file])));
      if (entries.length === 0) effects.reportNoSource();
      else {
        const { writeArchive } = await import("./write-archive.ts");
        const [format, prefix] = [this.archiveFormat(), this.#prefix()];
        const filtering = new Filtering(CopyingTask.rulesOf(this));
        await batch.addWritten(file, (staged) =>
          writeArchive(format, staged, prefix, entries, filtering, context.signal),
        );
        filtering.report(effects.warnWhileUnchanged);
      }
      CopyingTask.rulesOf(this).reportDanglingTemplates(effects.warnWhileUnchanged);
      batch.commit();
    } finally {
      batch.discard();
    }
  }

  #prefix(): string {
    const inside = evaluate(CopyingTask.rulesOf(this).destination ?? ".");
    const prefix = path.posix.normalize(`${toPosix(inside) || "."}/`);
    if (path.isAbsolute(inside) || prefix.startsWith("../")) {
      throw new BuildError(`In an archive, into() names a folder inside it, which '${inside}' is not.`, {
        remedy: "Say where the archive itself goes with archive().",
      });
    }
    return prefix === "./" ? "" : prefix;
  }
}

/** Writes a zip archive, of up to 4 GB and 65,535 entries. */
export class Zip extends ArchiveTask {
  /** @internal */
  static override readonly [BUILT_IN]: TaskKind = "archive";

  /** @internal */
  archiveFormat(): ArchiveFormat {
    return "zip";
  }
}

/** Writes a tar archive, which is gzipped if its name ends in `.gz` or `.tgz`. */
export class Tar extends ArchiveTask {
  /** @internal */
  static override readonly [BUILT_IN]: TaskKind = "archive";

  /** @internal */
  archiveFormat(): ArchiveFormat {
    if (/\.(?:t?bz2?|t?xz|zst|zip)$/.test(this.outputPath())) {
      throw new BuildError(`Tar cannot write ${path.basename(this.outputPath())}: it compresses only with gzip.`, {
        remedy: "End the name in .tar, .tar.gz or .tgz.",
      });
    }
    return /\.t?gz$/.test(this.outputPath()) ? "tar.gz" : "tar";
  }
}
