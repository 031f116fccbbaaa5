// What of a machine can change a traced result. A cacheable task's key leaves the rest out, so that other machines can match it.
import type * as ChildProcesses from "node:child_process";
import path from "node:path";
import { ABSENT } from "../../../storage/history/observed-inputs.ts";
import { loadLibrary } from "../../../support/installation.ts";
import { getOrCreate } from "../../../support/lazy.ts";
import { isWithin, toPosix } from "../../../support/paths.ts";
import { isFile, realPathOf } from "../../../system/files/reading.ts";
import { orNothing } from "../../../system/watching/watch-list.ts";
import type { Places } from "./scratch-paths.ts";

/** The shell, the basic POSIX utilities and the package managers, which are taken to behave alike everywhere. */
const UTILITIES = new Set(
  `sh bash dash ash zsh busybox coreutils env [ test true false echo printf expr sleep cat cp mv rm rmdir mkdir ln ls touch chmod
  cmp diff find xargs grep egrep fgrep sed awk gawk mawk cut tr sort uniq head tail wc tee paste comm od cksum basename dirname
  pwd readlink realpath mktemp uname npm npx pnpm pnpx yarn yarnpkg corepack`.split(/\s+/),
);

const SYSTEM_FOLDERS =
  /^\/(?:etc|run|var\/run|usr\/share\/(?:locale|zoneinfo|terminfo|i18n|ca-certificates)|usr(?:\/local)?\/(?:lib\/)?(?:locale|ssl))(?:\/|$)/;
const LIBRARY = /\.so(?:\.[\d.]+)?$|\/(?:gconv|glibc-hwcaps)(?:\/|$)/;
/** The installations of the package managers, and their settings. */
const PACKAGE_MANAGER =
  /\/(?:node_modules\/(?:npm|corepack|pnpm|yarn)|corepack|\.?pnpm|yarn-v[\d.]+)(?:\/|$)|\/(?:\.?npmrc|\.yarnrc(?:\.yml)?)$/;
const INSTALLATION = /^\/(?:s?bin|lib\w*|usr|opt|nix|snap)(?:\/|$)/;

export class Machine {
  readonly #places: Places;
  readonly #searchPath: string[];
  readonly #systemPaths: string[];
  readonly #programFolders: ReadonlySet<string>;
  readonly #programs = new Map<string, string | undefined>();
  readonly #nodeVersions = new Map<string, string>();

  /** `systemPaths` are files and folders that variables name as parts of the system, such as its certificates. */
  constructor(places: Places, searchPath: string, systemPaths: readonly string[] = []) {
    this.#systemPaths = systemPaths
      .filter((each) => path.isAbsolute(each))
      .flatMap((each) => [each, orNothing(() => realPathOf(each)) ?? each]);
    this.#places = places;
    // The folders that package managers add for their scripts belong to the checkout, or lie above it.
    this.#searchPath = searchPath
      .split(path.delimiter)
      .filter((dir) => path.isAbsolute(dir) && !/node_modules[\\/]\.bin$/.test(dir));
    this.#programFolders = new Set([...this.#searchPath, "/bin", "/usr/bin"].map(realPathOf));
  }

  /** The name of the program that a path outside the checkout stands for, if any. */
  programAt(file: string): string | undefined {
    const name = path.basename(file);
    return this.#programFolders.has(path.dirname(file)) || /[\\/]bin[\\/]node$/.test(file) ? name : undefined;
  }

  isUtility(program: string): boolean {
    return UTILITIES.has(program);
  }

  /** Whether a path outside the checkout is part of the system, or of a tool's own settings. `content` is as in a record. */
  isIrrelevant(file: string, content: string): boolean {
    const name = toPosix(file);
    if (
      SYSTEM_FOLDERS.test(name) ||
      LIBRARY.test(name) ||
      PACKAGE_MANAGER.test(name) ||
      this.#systemPaths.some((each) => isWithin(each, file)) ||
      this.#places.isInXdgFolder(file)
    )
      return true;
    if (/^[fx]/.test(content)) return false;
    // Folders, links and missing files on the way to a program or a library say only where that is installed.
    const isOnSearchPath = [...this.#searchPath, ...this.#programFolders].some((dir) => isWithin(file, dir));
    const isInNode = isWithin(path.resolve(this.find("node") ?? process.execPath, "../../lib"), file);
    return (
      isOnSearchPath || isInNode || (INSTALLATION.test(name) && !content.startsWith("L")) || content.startsWith("d")
    );
  }

  /** The real path of what `PATH` finds under this name. */
  find(program: string): string | undefined {
    return getOrCreate(this.#programs, program, () => {
      const names = process.platform === "win32" ? [`${program}.exe`, `${program}.cmd`] : [program];
      const file = this.#searchPath
        .flatMap((dir) => names.map((name) => path.join(dir, name)))
        .find((each) => orNothing(() => isFile(each)));
      return file && realPathOf(file);
    });
  }

  /** The major version of the Node that commands get, which need not be the one that runs tsbuild. */
  nodeVersion(): string {
    const node = this.find("node");
    if (!node) return ABSENT;
    return getOrCreate(this.#nodeVersions, node, () => {
      const ask = (): string =>
        loadLibrary<typeof ChildProcesses>("node:child_process").spawnSync(node, ["-v"], { encoding: "utf8" }).stdout ??
        "";
      return (node === realPathOf(process.execPath) ? process.version : ask()).split(".")[0] ?? "";
    });
  }
}
