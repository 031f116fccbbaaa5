import path from "node:path";
import { getOrCreate, memoize } from "../../../support/lazy.ts";
import { upwards } from "../../../support/paths.ts";
import { recordOf, type WorkspacePackage } from "./manifest.ts";
import { folderOf, parseRequest, type Request, satisfies } from "./ranges.ts";
import type { EntryKind } from "./tracked-files.ts";
import type { Workspace } from "./workspace.ts";

/** Where a name is in several, the first decides what is installed. */
const FIELDS = ["optionalDependencies", "dependencies", "devDependencies", "peerDependencies"];

/** Where pnpm, and Yarn when it installs as pnpm does, keep the packages that most of their links lead to. */
const STORE = /(?:^|[\\/])\.(?:pnpm|store)[\\/]/;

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
    () => new Map(Array.from(this.#byDir, ([dir, each]) => [this.#workspace.trackedFiles.realFolder(dir), each])),
  );
  readonly #modules = new Map<string, readonly string[]>();
  readonly #linked = new Map<string, WorkspacePackage | undefined>();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.#byDir = new Map([workspace.root, ...workspace.members].map((each) => [each.dir, each]));
  }

  of(own: WorkspacePackage): Dependency[] {
    const found = new Map<WorkspacePackage, Dependency>();
    const seen = new Set<string>();
    const add = (target: WorkspacePackage | undefined, isForDevelopment: boolean): void => {
      if (target && target !== own && (found.get(target)?.isForDevelopment ?? true))
        found.set(target, { target, isForDevelopment });
    };
    for (const field of FIELDS) {
      const ranges = recordOf(own.manifest[field]);
      for (const name in ranges) {
        if (!seen.has(name)) add(this.#resolve(own, name, String(ranges[name]), field), field === "devDependencies");
        seen.add(name);
      }
    }
    // In the root, npm and Yarn link every package, needed or not.
    if (own !== this.#workspace.root) {
      const modules = modulesOf(own.dir);
      for (const name of this.#linksIn(modules)) if (!seen.has(name)) add(this.#follow(modules, name), true);
    }
    return [...found.values()];
  }

  #resolve(own: WorkspacePackage, name: string, declared: string, field: string): WorkspacePackage | undefined {
    const { manager, byName } = this.#workspace;
    // Such a range can mean nothing else, and may be installed as a copy.
    const explicit = this.#named(own, parseRequest(name, declared));
    if (explicit) return explicit;

    for (const modules of this.#modulesFor(own.dir)) {
      const kind = this.#entry(modules, name);
      if (kind) return kind === "link" ? this.#follow(modules, name) : undefined;
    }
    // Peers are often absent, and to look into catalogs and overrides is to load a YAML parser.
    if (field === "peerDependencies" && !byName.has(name)) return undefined;
    const request = parseRequest(name, manager.effectiveRange?.(name, declared) ?? declared);
    return this.#named(own, request) ?? byName.get(request.name)?.find((each) => manager.links(request, each));
  }

  /** The package that a path or a `workspace:` range names. */
  #named(own: WorkspacePackage, request: Request): WorkspacePackage | undefined {
    const { byName, rootDir, trackedFiles } = this.#workspace;
    const folder = folderOf(request);
    if (folder !== undefined) return this.#holding(trackedFiles.realFolder(path.resolve(own.dir, folder)));
    if (request.protocol !== "workspace") return undefined;
    const namesakes = byName.get(request.name);
    // Yarn also takes a folder, from the root.
    if (!namesakes) return this.#byDir.get(path.join(rootDir, request.range));
    return (
      (namesakes.length > 1 && namesakes.find(({ manifest }) => satisfies(manifest.version, request.range))) ||
      namesakes[0]
    );
  }

  /** The `node_modules` folders in which Node would look, as far as they have anything in them. */
  #modulesFor(dir: string): readonly string[] {
    return getOrCreate(this.#modules, dir, () => {
      const { rootDir, trackedFiles } = this.#workspace;
      const above = dir === rootDir ? [] : this.#modulesFor(path.dirname(dir));
      return trackedFiles.list(modulesOf(dir)).size > 0 ? [modulesOf(dir), ...above] : above;
    });
  }

  #entry(modules: string, name: string): EntryKind | undefined {
    const { trackedFiles } = this.#workspace;
    const slash = name.indexOf("/");
    if (slash < 0) return trackedFiles.list(modules).get(name);
    const scope = name.slice(0, slash);
    return trackedFiles.list(modules).has(scope)
      ? trackedFiles.list(modules + path.sep + scope).get(name.slice(slash + 1))
      : undefined;
  }

  /** By the names of their packages. */
  #linksIn(dir: string): string[] {
    const names: string[] = [];
    this.#workspace.trackedFiles.list(dir).forEach((kind, name) => {
      if (kind === "link") names.push(name);
      else if (name.startsWith("@"))
        for (const each of this.#linksIn(dir + path.sep + name)) names.push(`${name}/${each}`);
    });
    return names;
  }

  #follow(modules: string, name: string): WorkspacePackage | undefined {
    const link = modules + path.sep + name;
    return getOrCreate(this.#linked, link, () => {
      const { trackedFiles } = this.#workspace;
      const target = trackedFiles.readLink(link);
      if (STORE.test(target)) return undefined;
      return this.#byDir.get(path.resolve(link, "..", target)) ?? this.#holding(trackedFiles.realFolder(link));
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
