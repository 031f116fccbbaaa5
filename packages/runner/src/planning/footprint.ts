import { compileQuery, type FileQuery } from "../files/query.ts";
import { inScope } from "../model/scope.ts";
import type { OutputSpec, TaskState } from "../model/task-state.ts";
import { BuildError } from "../support/errors.ts";
import { getOrCreate } from "../support/lazy.ts";
import { displayPath, upwards } from "../support/paths.ts";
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

/** Which scheduled task writes where. */
export class OutputIndex {
  readonly #at = new Map<string, Writer[]>();
  readonly #below = new Map<string, Writer[]>();

  constructor(nodes: Iterable<TaskNode>) {
    for (const node of nodes) {
      for (const output of knownOutputsOf(node.state)) {
        const writer = { node, output };
        getOrCreate(this.#at, output.query.root, () => []).push(writer);
        for (const dir of upwards(output.query.root).slice(1)) getOrCreate(this.#below, dir, () => []).push(writer);
      }
    }
  }

  /** The other tasks whose outputs this one may read. */
  writersFor(reader: TaskNode): TaskNode[] {
    const writers = new Set<TaskNode>();
    for (const input of this.#at.size === 0 ? [] : knownInputsOf(reader.state)) {
      const candidates = [
        ...upwards(input.root).flatMap((dir) => this.#at.get(dir) ?? []),
        ...(this.#below.get(input.root) ?? []),
      ];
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
    return [...this.#at].flatMap(([file, writers]) => {
      const certain = writers.filter(
        ({ node: { state }, output }) => output.kind === "file" && state.enabled && state.conditions.length === 0,
      );
      const [first, second] = new Set(certain.map(({ node }) => node.state));
      return first && second ? [sharedFileError(first.id, second.id, displayPath(first.project.rootDir, file))] : [];
    });
  }
}

export function sharedFileError(first: string, second: string, file: string): BuildError {
  return new BuildError(`Tasks '${first}' and '${second}' both write ${file}.`, {
    remedy: "Give each task files of its own. They may share a folder.",
  });
}
