import fs from "node:fs";
import path from "node:path";
import { getOrCreate } from "../../../support/lazy.ts";
import { isDirectory, isFile, readOptionalText, readStart, realPathOf } from "../../../system/files/reading.ts";

export type EntryKind = "folder" | "link" | "file";

/** The plugin's only way to the disk while it configures. Each path goes to `recordInput`, whether or not it is there. */
export class TrackedFiles {
  readonly #recordInput: (file: string) => void;
  readonly #listings = new Map<string, ReadonlyMap<string, EntryKind>>();

  constructor(recordInput: (file: string) => void) {
    this.#recordInput = recordInput;
  }

  hasFile(file: string): boolean {
    this.#recordInput(file);
    return fs.existsSync(file) && isFile(file);
  }

  read(file: string): string | undefined {
    this.#recordInput(file);
    const text = readOptionalText(file);
    return text?.startsWith("\uFEFF") ? text.slice(1) : text;
  }

  /** The first lines of a file that may be large. */
  readHead(file: string): string | undefined {
    return this.hasFile(file) ? readStart(file, 512).toString() : undefined;
  }

  /** Empty for anything but a folder. */
  list(dir: string): ReadonlyMap<string, EntryKind> {
    return getOrCreate(this.#listings, dir, () => {
      this.#recordInput(dir);
      const entries = new Map<string, EntryKind>();
      if (fs.existsSync(dir) && isDirectory(dir))
        for (const entry of fs.readdirSync(dir, { withFileTypes: true })) entries.set(entry.name, kindOf(entry));
      return entries;
    });
  }

  /** The real path of a package's folder, which may be a link or lie behind one. */
  realFolder(dir: string): string {
    this.#recordLink(dir);
    return realPathOf(dir);
  }

  /** What a link in `node_modules` holds. */
  readLink(link: string): string {
    this.#recordLink(link);
    return fs.readlinkSync(link);
  }

  /** A link counts by the manifest behind it. Recording the link would record all entries of its folder, which builds change. */
  #recordLink(link: string): void {
    this.#recordInput(`${link}${path.sep}package.json`);
  }
}

function kindOf(entry: fs.Dirent): EntryKind {
  return entry.isDirectory() ? "folder" : entry.isSymbolicLink() ? "link" : "file";
}
