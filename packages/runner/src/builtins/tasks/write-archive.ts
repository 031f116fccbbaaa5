import fs from "node:fs";
import type * as Fflate from "fflate";
import type * as ModernTar from "modern-tar";
import type { CopyEntry } from "../../model/copy/entries.ts";
import type { Filtering } from "../../model/copy/filtering.ts";
import { BuildError } from "../../support/errors.ts";
import { loadLibrary } from "../../support/installation.ts";
import { createBreather } from "../../support/sleep.ts";
import { writeAll } from "../../system/files/writing.ts";

export type ArchiveFormat = "zip" | "tar" | "tar.gz";

interface Member {
  /** A folder's ends in a slash. */
  name: string;
  mode: number;
  size(): number;
  bytes(): Iterable<Buffer>;
}

type Write = (bytes: Uint8Array) => void;
type Breathe = () => Promise<void> | undefined;

export async function writeArchive(
  format: ArchiveFormat,
  file: string,
  prefix: string,
  entries: readonly CopyEntry[],
  filtering: Filtering,
  signal: AbortSignal,
): Promise<void> {
  const descriptor = fs.openSync(file, "w");
  try {
    const write: Write = (bytes) => writeAll(descriptor, bytes);
    const members = membersOf(entries, prefix, filtering);
    if (format === "zip") await writeZip(members, write, createBreather(signal));
    else await writeTar(members, format === "tar.gz", write, createBreather(signal));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Each file after the folders that lead to it. Of a source's mode, only the executable bit is kept: the rest is the umask's. */
function membersOf(entries: readonly CopyEntry[], prefix: string, filtering: Filtering): Member[] {
  const members = new Map<string, Member>();
  for (const entry of entries) {
    const name = prefix + entry.target + (entry.stats.isDirectory() ? "/" : "");
    for (const { index } of name.matchAll(/\//g)) {
      const folder = name.slice(0, index + 1);
      if (!members.has(folder)) members.set(folder, { name: folder, mode: 0o755, size: () => 0, bytes: () => [] });
    }
    if (entry.stats.isDirectory()) continue;
    const mode = entry.mode ?? (entry.stats.mode & 0o100 ? 0o755 : 0o644);
    members.set(name, { name, mode, size: () => filtering.sizeOf(entry), bytes: () => filtering.bytesOf(entry) });
  }
  return [...members.values()];
}

// fflate, unlike zlib, compresses to the same bytes on every processor and under every version of Node.
async function writeZip(members: readonly Member[], write: Write, breathe: Breathe): Promise<void> {
  const { Zip, ZipDeflate } = loadLibrary<typeof Fflate>("fflate");
  const assertFits = (fits: boolean): void => {
    if (!fits) throw new BuildError("A Zip holds at most 4 GB and 65,535 entries.", { remedy: "Use a Tar." });
  };
  assertFits(members.length <= 0xffff);
  let total = 0;
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    total += bytes.length;
    assertFits(total <= 0xffffffff);
    write(bytes);
  });
  for (const { name, mode, bytes } of members) {
    const isFolder = name.endsWith("/");
    // A folder too: fflate gives sizes after the data, and a stream can find the end only of what is deflated.
    const member = new ZipDeflate(name, { level: 6 });
    const unix = 3;
    // Zip stores local time, so this is the same in every time zone.
    Object.assign(member, {
      mtime: new Date(1980, 1, 1, 12),
      os: unix,
      attrs: (((isFolder ? 0o40000 : 0o100000) | mode) << 16) >>> 0,
    });
    zip.add(member);
    for (const piece of bytes()) {
      member.push(new Uint8Array(piece));
      assertFits(member.size <= 0xffffffff);
      await breathe();
    }
    member.push(new Uint8Array(0), true);
  }
  zip.end();
}

async function writeTar(members: readonly Member[], isGzipped: boolean, write: Write, breathe: Breathe): Promise<void> {
  const gzip = isGzipped ? new (loadLibrary<typeof Fflate>("fflate").Gzip)({ level: 6, mtime: 0 }, write) : undefined;
  const { readable, controller } = loadLibrary<typeof ModernTar>("modern-tar").createTarPacker();
  const pack = async (): Promise<void> => {
    for (const { name, mode, size, bytes } of members) {
      const type = name.endsWith("/") ? "directory" : "file";
      const body = controller
        .add({ name, type, mode, size: size(), mtime: new Date(Date.UTC(1980, 1, 1)), uid: 0, gid: 0 })
        .getWriter();
      for (const piece of bytes()) {
        await body.write(new Uint8Array(piece));
        await breathe();
      }
      await body.close();
    }
    controller.finalize();
  };
  const drain = async (): Promise<void> => {
    for await (const bytes of readable) gzip ? gzip.push(bytes) : write(bytes);
    gzip?.push(new Uint8Array(0), true);
  };
  await Promise.all([pack(), drain()]);
}
