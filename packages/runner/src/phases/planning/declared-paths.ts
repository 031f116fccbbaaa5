import path from "node:path";
import { inScope } from "../../model/scope.ts";
import type { OutputSpec, TaskState } from "../../model/task/state.ts";
import { BuildError } from "../../support/errors.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { displayPath } from "../../support/paths.ts";
import { compileQuery, type FileQuery } from "../../system/files/query.ts";
import { compareNodes } from "./graph.ts";
import type { TaskNode } from "./plan.ts";

/** A lazy path may not be known until earlier tasks have run. If it still fails then, that is the task's failure. */
function knownSoFar<T>(state: TaskState, sources: readonly (() => T[])[]): T[] {
  return sources.flatMap((source) => {
    try {
      return inScope(state.scope, source);
    } catch {
      return [];
    }
  });
}

export function knownOutputsOf(state: TaskState): OutputSpec[] {
  return knownSoFar(state, state.outputs);
}

export function knownInputsOf(state: TaskState): FileQuery[] {
  return knownSoFar(
    state,
    state.inputSources.map(({ queries }) => queries),
  );
}

interface Writer {
  node: TaskNode;
  output: OutputSpec;
}

/** A file or folder on the way to some input or output. */
interface Place {
  parent: Place | undefined;
  children: Place[];
  writers: Writer[];
}

/** Which scheduled task writes where. */
export class OutputIndex {
  readonly #places = new Map<string, Place>();

  constructor(nodes: Iterable<TaskNode>) {
    for (const node of nodes) {
      for (const output of knownOutputsOf(node.state)) this.#placeOf(output.query.root).writers.push({ node, output });
    }
  }

  /** The other tasks whose outputs this one may read. */
  writersFor(reader: TaskNode): TaskNode[] {
    const writers = new Set<TaskNode>();
    for (const input of this.#places.size === 0 ? [] : knownInputsOf(reader.state)) {
      const candidates = this.#writersAround(input.root);
      if (candidates.length === 0) continue;
      const { covers, reaches } = compileQuery(input);
      for (const { node, output } of candidates) {
        if (covers(output.query.root) || (output.kind !== "file" && reaches(output.query.root))) writers.add(node);
      }
    }
    writers.delete(reader);
    return [...writers].sort(compareNodes);
  }

  /** Files that two tasks declare, where both are sure to run. Other clashes show when the second task writes. */
  clashes(): BuildError[] {
    return [...this.#places].flatMap(([file, { writers }]) => {
      if (writers.length < 2) return [];
      const certain = writers.filter(
        ({ node: { state }, output }) => output.kind === "file" && state.flags.enabled && state.conditions.length === 0,
      );
      const [first, second] = new Set(certain.map(({ node }) => node.state));
      return first && second ? [sharedFileError(first.id, second.id, displayPath(first.project.rootDir, file))] : [];
    });
  }

  #placeOf(file: string): Place {
    return getOrCreate(this.#places, file, () => {
      const dir = path.dirname(file);
      const place: Place = { parent: dir === file ? undefined : this.#placeOf(dir), children: [], writers: [] };
      place.parent?.children.push(place);
      return place;
    });
  }

  /** Those that write at this path, below it or above it. */
  #writersAround(file: string): Writer[] {
    const own = this.#placeOf(file);
    const places = [own];
    for (const { children } of places) for (const child of children) places.push(child);
    for (let above = own.parent; above; above = above.parent) places.push(above);
    return places.flatMap(({ writers }) => writers);
  }
}

export function sharedFileError(first: string, second: string, file: string): BuildError {
  return new BuildError(`Tasks '${first}' and '${second}' both write ${file}.`, {
    remedy: "Give each task files of its own. They may share a folder.",
  });
}
