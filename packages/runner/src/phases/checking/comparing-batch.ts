import type { FileBatch } from "../../model/task/effects.ts";
import { BuildError } from "../../support/errors.ts";
import { hashOfChunks } from "../../support/hash.ts";
import { CHUNK_SIZE, isDirectory, lstatOptional, readOptionalFile } from "../../system/files/reading.ts";
import { contentOf } from "../../system/files/snapshot.ts";

export interface Difference {
  file: string;
  /** Follows the file's name in a sentence. */
  summary: string;
  /** The old and the new bytes, unless they are too large to show. */
  contents?: [before: Buffer, after: Buffer] | undefined;
}

/** Takes the place of the batch that would write a task's files, and lists how they differ from those on disk. */
export class ComparingBatch implements FileBatch {
  readonly differences: Difference[] = [];

  remove(files: Iterable<string>): void {
    for (const file of files) if (lstatOptional(file)) this.differences.push({ file, summary: "would be removed" });
  }

  addFile(file: string, mode: number, bytes: Uint8Array | Iterable<Uint8Array>): void {
    const start: Buffer[] = [];
    let size = 0;
    function* chunks(): Generator<Uint8Array> {
      for (const chunk of bytes instanceof Uint8Array ? [bytes] : bytes) {
        size += chunk.length;
        if (size <= CHUNK_SIZE) start.push(Buffer.from(chunk));
        yield chunk;
      }
    }
    const hash = hashOfChunks(chunks());
    const stats = lstatOptional(file);
    if (!stats?.isFile() || contentOf(file, stats).slice(1) !== hash) {
      const isSmall = Math.max(size, stats?.size ?? 0) <= CHUNK_SIZE;
      const before = (isSmall && stats?.isFile() && readOptionalFile(file)) || Buffer.alloc(0);
      const summary = stats ? "would change" : "would be created";
      this.differences.push({ file, summary, contents: isSmall ? [before, Buffer.concat(start)] : undefined });
    } else if (process.platform !== "win32" && isWrongMode(stats.mode, mode)) {
      const [now, wanted] = [stats.mode & 0o777, mode].map((each) => each.toString(8));
      this.differences.push({ file, summary: `has the mode ${now}, which would become ${wanted}` });
    }
  }

  addFolder(dir: string): void {
    if (!isDirectory(dir)) this.differences.push({ file: dir, summary: "would be created" });
  }

  addLink(): never {
    throw new BuildError("--check cannot compare a link.");
  }

  addWritten(): never {
    throw new BuildError("--check cannot compare an archive.");
  }

  commit(): void {}

  discard(): void {}
}

/** A rewrite leaves a file as private as its owner made it, and a checkout's umask decides who may write. */
function isWrongMode(present: number, wanted: number): boolean {
  return (present & 0o100) !== (wanted & 0o100) || (present & 0o044 & ~wanted) !== 0;
}
