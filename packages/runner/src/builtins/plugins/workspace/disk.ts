import fs from "node:fs";
import path from "node:path";
import { getOrCreate } from "../../../support/lazy.ts";
import { isDirectory, isFile, readOptionalText, readStart, realPathOf } from "../../../system/files/reading.ts";

export type EntryKind = "folder" | "link" | "file";

/** The plugin's only way to the disk while it configures. Each path goes to `watch`, whether or not it is there. */
export class Disk {
  readonly #watch: (file: string) => void;
  readonly #listings = new Map<string, ReadonlyMap<string, EntryKind>>();

  constructor(watch: (file: string) => void) {
    this.#watch = watch;
  }

  hasFile(file: string): boolean {
    this.#watch(file);
    return fs.existsSync(file) && isFile(file);
  }

  read(file: string): string | undefined {
    return this.hasFile(file) ? readOptionalText(file)?.replace(/^\uFEFF/, "") : undefined;
  }

  /** The first lines of a file that may be large. */
  readHead(file: string): string | undefined {
    return this.hasFile(file) ? readStart(file, 512).toString() : undefined;
  }

  /** Empty for anything but a folder. */
  list(dir: string): ReadonlyMap<string, EntryKind> {
    return getOrCreate(this.#listings, dir, () => {
      this.#watch(dir);
      const entries = leadsToFolder(dir) ? fs.readdirSync(dir, { withFileTypes: true }) : [];
      return new Map(entries.map((entry) => [entry.name, kindOf(entry)]));
    });
  }

  /** The real path of a package's folder, which may be a link or lie behind one. */
  realFolder(dir: string): string {
    this.#watchLink(dir);
    return realPathOf(dir);
  }

  /** Where a link in `node_modules` leads, unless that is another installed package, as with most of pnpm's links. */
  linkedFolder(link: string): string | undefined {
    this.#watchLink(link);
    return /(?:^|[\\/])\.(?:pnpm|store)[\\/]/.test(fs.readlinkSync(link)) ? undefined : realPathOf(link);
  }

  /** To watch a link itself is to watch the entries of its folder, which builds change. The manifest says which it is. */
  #watchLink(link: string): void {
    this.#watch(`${link}${path.sep}package.json`);
  }
}

function kindOf(entry: fs.Dirent): EntryKind {
  return entry.isDirectory() ? "folder" : entry.isSymbolicLink() ? "link" : "file";
}

function leadsToFolder(dir: string): boolean {
  return fs.existsSync(dir) && isDirectory(dir);
}
