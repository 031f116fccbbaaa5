import path from "node:path";
import { getOrCreate, memoize } from "../../../support/lazy.ts";
import { isWithin, upwards } from "../../../support/paths.ts";
import type { EntryKind } from "./disk.ts";
import { textsOf, type WorkspacePackage } from "./manifest.ts";
import { folderOf, parseRequest, type Request, satisfies } from "./ranges.ts";
import type { Workspace } from "./workspace.ts";

/** Where a name is in several, the last decides what is installed. */
const FIELDS = ["peerDependencies", "devDependencies", "dependencies", "optionalDependencies"];

export interface Dependency {
  target: WorkspacePackage;
  /** Whether the package would work without it, once built. */
  isForDevelopment: boolean;
}

/** Which of a workspace's packages depend on which. What is installed decides, and otherwise the manager's rule. */
export class Dependencies {
  readonly #workspace: Workspace;
  readonly #byDir: ReadonlyMap<string, WorkspacePackage>;
  readonly #byRealDir = memoize(
    () => new Map(Array.from(this.#byDir, ([dir, each]) => [this.#workspace.disk.realFolder(dir), each])),
  );
  readonly #linked = new Map<string, WorkspacePackage | undefined>();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.#byDir = new Map([workspace.root, ...workspace.members].map((each) => [each.dir, each]));
  }

  of(own: WorkspacePackage): Dependency[] {
    const declared = new Map<string, { range: string; field: string }>();
    for (const field of FIELDS)
      for (const [name, range] of textsOf(own.manifest[field])) declared.set(name, { range, field });

    const found = new Map<WorkspacePackage, boolean>();
    const add = (target: WorkspacePackage | undefined, isForDevelopment: boolean): void => {
      if (target && target !== own) found.set(target, isForDevelopment && (found.get(target) ?? true));
    };
    const modules = this.#modulesFor(own);
    for (const [name, { range, field }] of declared)
      add(this.#resolve(own, name, range, modules), field === "devDependencies");
    // In the root, npm and Yarn link every package, needed or not.
    if (own !== this.#workspace.root)
      for (const link of this.#linksIn(modulesOf(own.dir))) add(this.#follow(link), true);
    return Array.from(found, ([target, isForDevelopment]) => ({ target, isForDevelopment }));
  }

  #resolve(
    own: WorkspacePackage,
    name: string,
    declared: string,
    modules: readonly string[],
  ): WorkspacePackage | undefined {
    const { manager, byName } = this.#workspace;
    // Such a range can mean nothing else, and may be installed as a copy.
    const explicit = this.#named(own, parseRequest(name, declared));
    if (explicit) return explicit;

    for (const dir of modules) {
      const kind = this.#entry(dir, name);
      if (kind) return kind === "link" ? this.#follow(path.join(dir, name)) : undefined;
    }
    const request = parseRequest(name, manager.effectiveRange?.(name, declared) ?? declared);
    return this.#named(own, request) ?? byName.get(request.name)?.find((each) => manager.links(request, each));
  }

  /** The package that a path or a `workspace:` range names. */
  #named(own: WorkspacePackage, request: Request): WorkspacePackage | undefined {
    const { byName, rootDir, disk } = this.#workspace;
    const folder = folderOf(request);
    if (folder !== undefined) return this.#holding(disk.realFolder(path.resolve(own.dir, folder)));
    if (request.protocol !== "workspace") return undefined;
    const [first, ...others] = byName.get(request.name) ?? [];
    // Yarn also takes a folder, from the root.
    if (!first) return this.#byDir.get(path.join(rootDir, request.range));
    return (
      others.find(
        ({ manifest }) =>
          satisfies(manifest.version, request.range) && !satisfies(first.manifest.version, request.range),
      ) ?? first
    );
  }

  /** The `node_modules` folders in which Node would look, as far as they have anything in them. */
  #modulesFor({ dir }: WorkspacePackage): string[] {
    const { rootDir, disk } = this.#workspace;
    return upwards(dir)
      .filter((each) => isWithin(rootDir, each))
      .map(modulesOf)
      .filter((modules) => disk.list(modules).size > 0);
  }

  #entry(modules: string, name: string): EntryKind | undefined {
    const { disk } = this.#workspace;
    const [first = "", second] = name.split("/");
    const kind = disk.list(modules).get(first);
    return kind && second !== undefined ? disk.list(modules + path.sep + first).get(second) : kind;
  }

  #linksIn(dir: string): string[] {
    return [...this.#workspace.disk.list(dir)].flatMap(([name, kind]) => {
      if (kind === "link") return dir + path.sep + name;
      return kind === "folder" && name.startsWith("@") ? this.#linksIn(dir + path.sep + name) : [];
    });
  }

  #follow(link: string): WorkspacePackage | undefined {
    return getOrCreate(this.#linked, link, () => {
      const dir = this.#workspace.disk.linkedFolder(link);
      return dir === undefined ? undefined : this.#holding(dir);
    });
  }

  /** A link may lead to a part of a package, such as its `dist`. Not every folder is a part of the root, though. */
  #holding(realDir: string): WorkspacePackage | undefined {
    const exact = this.#byDir.get(realDir);
    if (exact) return exact;
    for (const dir of upwards(realDir)) {
      if (path.basename(dir) === "node_modules") break;
      const holder = this.#byRealDir().get(dir);
      if (holder) return holder === this.#workspace.root ? undefined : holder;
    }
    return undefined;
  }
}

function modulesOf(dir: string): string {
  return `${dir}${path.sep}node_modules`;
}
