/** A lockfile of any format, as packages and what each of them gets. */
export interface LockGraph {
  /** The workspace package in this folder, which is relative to the lockfile's. The root's is `.`. */
  workspace(dir: string): Locked | undefined;
  /** Reads the package manager's record of an install. It may throw on a format that it does not know. */
  installed?(record: string): Installed;
}

/** There is one object for each package. */
export interface Locked {
  /** Says which package this is, wherever it is installed, in the same words as the record of an install. */
  id: string;
  /** What else decides its files, such as a checksum. */
  content?: string | undefined;
  /** The folder of a workspace package. */
  dir?: string | undefined;
  /** Whether it is installed only on some systems. */
  isConditional?: boolean;
  dependencies(): Dependency[];
}

export interface Dependency {
  name: string;
  range: string;
  /** There are several where the lockfile does not say which one is used. */
  targets: Locked[];
}

/** A place is where a package is installed, in the record's own terms. That of a workspace package is its folder. */
export interface Installed {
  find(place: string, dependency: Dependency): { id: string; place: string } | undefined;
  /** The names that the package in this place depended on when it was installed, if the record says. */
  namesAt?(place: string): string[];
}

export type Ranges = Record<string, string>;

export interface Manifest {
  dependencies?: Ranges;
  devDependencies?: Ranges;
  optionalDependencies?: Ranges;
  peerDependencies?: Ranges;
}

export function rangesOf(manifest: Manifest | undefined): [name: string, range: string][] {
  return Object.entries({
    ...manifest?.peerDependencies,
    ...manifest?.devDependencies,
    ...manifest?.dependencies,
    ...manifest?.optionalDependencies,
  });
}

/** A relative folder, and those above it as far as `.`. */
export function foldersUpFrom(dir: string): string[] {
  const parts = dir === "." ? [] : dir.split("/");
  return [...parts.map((_, index) => parts.slice(0, parts.length - index).join("/")), "."];
}

/** Where Node looks for a package that is imported from this folder. */
export function placesFor(name: string, dir: string): string[] {
  return foldersUpFrom(dir).map((each) => `${each === "." ? "" : `${each}/`}node_modules/${name}`);
}

/** The name in `name@range`, which may have a scope. */
export function nameOf(descriptor: string): string {
  return descriptor.slice(0, descriptor.indexOf("@", 1));
}
