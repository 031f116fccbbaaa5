import path from "node:path";
import type { Project } from "../../../model/project/project.ts";
import type { History } from "../../../storage/history/history.ts";
import { emptyRecord } from "../../../storage/history/record.ts";
import { hashOf } from "../../../support/hash.ts";
import { getOrCreate } from "../../../support/lazy.ts";
import { displayPath, isWithin, upwards } from "../../../support/paths.ts";
import { abridge } from "../../../support/text.ts";
import { LOCKFILES } from "../../../system/files/lockfiles.ts";
import { findFiles, isNeverEntered } from "../../../system/files/query.ts";
import { realPathOf } from "../../../system/files/reading.ts";
import { changesBetween, digestOf, hasFresherSignatures, takeSnapshot } from "../../../system/files/snapshot.ts";
import type { Git } from "../../../system/git-status.ts";
import type { FileSystemView } from "../../file-system/file-system-view.ts";

/** Projects' files that git does not ignore, for where nothing says which of them matter. */
export class ProjectSources {
  readonly #history: History;
  readonly #git: Git;
  readonly #rootDir: string;
  readonly #files: FileSystemView;

  constructor(history: History, git: Git, rootDir: string, files: FileSystemView) {
    this.#history = history;
    this.#git = git;
    this.#rootDir = rootDir;
    this.#files = files;
  }

  filesIn(folder: string): string[] {
    const dir = realPathOf(folder);
    const top = isWithin(this.#rootDir, dir) ? this.#rootDir : dir;
    // Git is asked once for all projects.
    const listed = this.#remember(`sources in ${top}`, () => groupByFolder(top, this.#git.sourcesIn(top) ?? [])).get(
      dir,
    );
    // Without git, or in a folder that it ignores, that is everything but installed packages.
    const skips = (file: string): boolean => path.basename(file) === "node_modules";
    const files = listed ?? findFiles({ root: dir }, { followLinks: true, skips }).map((file) => file.path);
    const { watchList } = this.#files;
    watchList?.addInputs(files.map((root) => ({ root })));
    if (watchList) for (const each of new Set(files.map(path.dirname))) watchList.addListing(each);
    return dir === folder ? files : files.map((file) => folder + file.slice(dir.length));
  }

  digestOf(project: Project): string {
    return this.#digest(project, "(sources)", () => this.filesIn(project.dir));
  }

  /** Covers a project and all that it depends on. */
  digestWithUpstream(project: Project): string {
    return this.#remember(`${project.ownerId} (upstream)`, () => {
      const reached = new Set([project]);
      for (const { declarations } of reached) for (const upstream of declarations.upstream ?? []) reached.add(upstream);
      return hashOf(Array.from(reached, (each) => this.digestOf(each)).join());
    });
  }

  /** Covers the files of a root project that lie in no other. The lockfile is left out, because only a part of it counts. */
  digestOfShared(root: Project): string {
    return this.#digest(root, "(shared sources)", () => {
      // A folder such as `packages` only holds projects, so what lies directly in it is shared too.
      const leaves = root.build.projects.filter(({ children, dir }) => children.size === 0 && dir !== root.dir);
      const holders = root.build.projects.filter(({ children, alias, parent }) => children.size > 0 && alias && parent);
      const inProjects = new Set([...leaves, ...holders].flatMap(({ dir }) => this.filesIn(dir)));
      return this.filesIn(root.dir).filter((file) => !inProjects.has(file) && !LOCKFILES.includes(path.basename(file)));
    });
  }

  #remember<T>(key: string, compute: () => T): T {
    return this.#files.remember(key, compute, "sources");
  }

  /** The files' stat signatures are kept like a task's inputs. */
  #digest(project: Project, task: string, list: () => string[]): string {
    return this.#remember(`${project.ownerId} ${task}`, () => {
      const address = { project: project.ownerId, task };
      const earlier = this.#history.load(address)?.inputs;
      const inputs = takeSnapshot(
        list().flatMap((root) => findFiles({ root }, { followLinks: true })),
        earlier,
      );
      const changed = earlier
        ? changesBetween(earlier, inputs).map((file) => displayPath(this.#rootDir, file.path))
        : [];
      if (changed.length > 0) project.logger.info("Changed in %s: %s", String(project), abridge(changed));
      if (!earlier || changed.length > 0 || hasFresherSignatures(earlier, inputs))
        this.#history.save(address, { ...emptyRecord(task, this.#rootDir), inputs });
      return digestOf(inputs, this.#rootDir);
    });
  }
}

function groupByFolder(top: string, files: readonly string[]): Map<string, string[]> {
  const byFolder = new Map<string, string[]>();
  const listsFor = new Map<string, string[][]>();
  const isLeftOut = (name: string): boolean => name === "node_modules" || isNeverEntered(name);
  for (const file of files) {
    const end = file.lastIndexOf(path.sep);
    const folder = file.slice(0, end);
    const lists = getOrCreate(listsFor, folder, () =>
      folder.slice(top.length).split(path.sep).some(isLeftOut)
        ? []
        : upwards(path.dirname(file)).flatMap((dir) =>
            isWithin(top, dir) ? [getOrCreate(byFolder, dir, () => [])] : [],
          ),
    );
    if (!isLeftOut(file.slice(end + 1))) for (const list of lists) list.push(file);
  }
  return byFolder;
}
