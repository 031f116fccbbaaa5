import path from "node:path";
import { BuildError } from "../../support/errors.ts";
import { absolutePath } from "../../support/paths.ts";
import { compareText } from "../../support/text.ts";
import { expectString } from "../scope.ts";
import type { Build } from "./build.ts";

/** Where a project is and what it is called. A settings script may change these; afterwards they are fixed. */
export class ProjectDescriptor {
  /** `:` for the root, `:libs:core` for `libs/core`. */
  readonly path: string;
  readonly parent: ProjectDescriptor | undefined;
  /** @internal */
  readonly children = new Map<string, ProjectDescriptor>();
  /** @internal */
  readonly depth: number;
  /** @internal */
  readonly build: Build;
  #name: string;
  #dir: string;
  #buildFile = "build.ts";
  #alias: string | undefined;

  /** @internal */
  constructor(build: Build, parent: ProjectDescriptor | undefined, name: string) {
    this.build = build;
    this.parent = parent;
    this.path = parent ? joinPath(parent.path, name) : ":";
    this.depth = parent ? parent.depth + 1 : 0;
    this.#name = name;
    this.#dir = parent ? absolutePath(parent.dir, name) : build.rootDir;
    parent?.children.set(name, this);
  }

  /** The folder's name, unless it is changed. Changing it does not change `path`. */
  get name(): string {
    return this.#name;
  }

  set name(name: string) {
    this.build.assertUnsettled();
    this.#name = expectString("A project's name", name);
  }

  /** Another name by which the command line can select the project, such as its package name: `@shop/app:build`. */
  get alias(): string | undefined {
    return this.#alias;
  }

  set alias(alias: string | undefined) {
    this.build.assertUnsettled();
    this.#alias = alias;
  }

  /** The absolute path of its folder. A relative path that you assign starts at the root of the build. */
  get dir(): string {
    return this.#dir;
  }

  set dir(dir: string) {
    this.build.assertUnsettled();
    if (!this.parent)
      throw new BuildError("The root project's folder is the one that holds settings.ts, and cannot be changed.");
    this.#dir = path.resolve(this.build.rootDir, expectString("A project's folder", dir));
  }

  /** The absolute path of its script, which need not exist. A relative path that you assign starts at `dir`. */
  get buildFile(): string {
    return absolutePath(this.dir, this.#buildFile);
  }

  set buildFile(file: string) {
    this.build.assertUnsettled();
    this.#buildFile = expectString("A project's buildFile", file);
  }

  /** @internal Its path as the command line knows it. */
  get id(): string {
    return this.build.qualify(this.path);
  }

  /** The descriptors from the root down to this one. */
  get lineage(): readonly ProjectDescriptor[] {
    return [...(this.parent?.lineage ?? []), this];
  }

  /** This descriptor and all below it, by depth and then by path. */
  get subtree(): readonly ProjectDescriptor[] {
    const all: ProjectDescriptor[] = [this];
    for (const each of all) for (const child of each.children.values()) all.push(child);
    return all.sort((a, b) => a.depth - b.depth || compareText(a.path, b.path));
  }
}

/** @internal */
export function joinPath(parent: string, name: string): string {
  return parent === ":" ? `:${name}` : `${parent}:${name}`;
}
