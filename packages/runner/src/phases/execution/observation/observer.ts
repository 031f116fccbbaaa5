import path from "node:path";
import type { Project } from "../../../model/project/project.ts";
import type { Build } from "../../../model/settings/build.ts";
import type { TaskFlags } from "../../../model/task/state.ts";
import type { TaskRecord } from "../../../storage/history/record.ts";
import { getOrCreate, memoize } from "../../../support/lazy.ts";
import { isWithin } from "../../../support/paths.ts";
import { CERTIFICATE_PATHS, variablesMatching } from "../../../system/processes/command.ts";
import type { FileSystemView } from "../../file-system/file-system-view.ts";
import { type TaskNode, withDependencies } from "../../planning/plan.ts";
import type { ExecutionOptions } from "../options.ts";
import type { Owners } from "../outputs/owners.ts";
import { Machine } from "./machine.ts";
import { ModeChoice } from "./mode.ts";
import { Places } from "./scratch-paths.ts";
import { type SharedViewState, TaskView } from "./task-view.ts";
import { countedVariables, sharedVariables, temporaryIndexHashes } from "./variables.ts";

/** What the observed tasks of a build share. It costs nothing until one is looked at. */
export class Observer {
  readonly modes: ModeChoice;
  readonly #build: Build;
  readonly #shared: () => SharedViewState;
  #machine: Machine | undefined;
  readonly #variables = new Map<string, Record<string, string>>();
  readonly #sharedVariables = new Map<string, ReadonlyMap<string, string>>();

  constructor(
    build: Build,
    setting: ExecutionOptions["observeMode"],
    stateDir: string,
    owners: Owners,
    files: FileSystemView,
  ) {
    this.modes = new ModeChoice(setting);
    this.#build = build;
    const projectFolders = memoize(() => new Set(build.projects.map(({ dir }) => dir)));
    this.#shared = memoize(() => ({
      files,
      owners,
      places: new Places(build.rootDir, [stateDir, build.userHome]),
      isProjectFolder: (dir: string) => projectFolders().has(dir),
    }));
  }

  get places(): Places {
    return this.#shared().places;
  }

  get machine(): Machine {
    const valuesOf = (...names: string[]): string[] =>
      variablesMatching(names, this.#build.host.inputs.env).map(([, value]) => value);
    this.#machine ??= new Machine(
      this.places,
      valuesOf("PATH")[0] ?? "",
      valuesOf("COREPACK_HOME", ...CERTIFICATE_PATHS),
    );
    return this.#machine;
  }

  /** The ordinary variables in a cacheable task's key, which most tasks have in common. */
  sharedVariables(passEnv: readonly string[]): ReadonlyMap<string, string> {
    const { host, rootDir } = this.#build;
    return getOrCreate(this.#sharedVariables, passEnv.join(), () => sharedVariables(host.inputs.env, rootDir, passEnv));
  }

  variables(flags: TaskFlags, isTraced: boolean, earlier?: TaskRecord): Record<string, string> {
    const { host, rootDir } = this.#build;
    const { env } = host.inputs;
    const hashes = getOrCreate(this.#variables, [flags.cacheable, isTraced, ...flags.passEnv].join(), () =>
      countedVariables(env, rootDir, flags, isTraced),
    );
    const index = flags.cacheable ? {} : temporaryIndexHashes(env, earlier?.observedInputs);
    return { ...hashes, ...index };
  }

  viewFor(node: TaskNode, own: ReadonlySet<string>, paths: () => Iterable<string>): TaskView {
    const dependencies = (): Set<string> => {
      const reached = withDependencies(node.dependencies);
      return new Set([...Array.from(reached, ({ state }) => state.id), ...Array.from(node.excluded, ({ id }) => id)]);
    };
    return new TaskView(this.#shared(), { task: node.state.id, own, dependencies, paths });
  }

  /** Whether an observed task of this project may have an output file here. */
  isInBuild({ rootDir, dir }: Project, file: string): boolean {
    const top = [this.#build.rootDir, rootDir, dir].find((each) => isWithin(each, file));
    return (
      top !== undefined && !file.slice(top.length).split(path.sep).includes(".git") && !this.places.isScratch(file)
    );
  }
}

/** The output files that a task created, and would start without, and those that it regenerates as other tasks do. */
export function createdBy(record: TaskRecord | undefined): Set<string> {
  const created = new Set(record?.outputFiles.keys());
  for (const file of record?.rewritten ?? []) created.delete(file);
  for (const file of record?.observation?.sharedFiles ?? []) created.add(file);
  return created;
}
