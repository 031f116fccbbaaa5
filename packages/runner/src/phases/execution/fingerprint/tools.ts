import path from "node:path";
import { getOrCreate } from "../../../support/lazy.ts";
import { LOCKFILES } from "../../../system/files/lockfiles.ts";
import { statOptional } from "../../../system/files/reading.ts";
import { contentOf } from "../../../system/files/snapshot.ts";

/** What commands and scripts depend on without saying so. */
export class Tools {
  readonly platform = `Node.js ${Number.parseInt(process.versions.node, 10)} ${process.platform} ${process.arch}`;
  readonly #nearest = new Map<string, string>();
  readonly #contents = new Map<string, string>();
  readonly #watch: (file: string) => void;

  constructor(watch: (file: string) => void) {
    this.#watch = watch;
  }

  /** The content of the lockfiles in the nearest folder that has any. */
  lockfileFor(dir: string): string {
    return getOrCreate(this.#nearest, dir, () => {
      const found: string[] = [];
      for (const name of LOCKFILES) {
        const file = dir + path.sep + name;
        this.#watch(file);
        const stats = statOptional(file);
        if (!stats?.isFile()) continue;
        found.push(getOrCreate(this.#contents, `${file} ${stats.size} ${stats.ctimeMs}`, () => contentOf(file, stats)));
      }
      const parent = path.dirname(dir);
      return found.length > 0 || parent === dir ? found.join() : this.lockfileFor(parent);
    });
  }

  /** A task has run, and may have installed something. */
  forget(): void {
    this.#nearest.clear();
  }
}
