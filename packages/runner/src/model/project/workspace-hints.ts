/** What the workspace plugin tells planning about a project, beyond what any script can declare. */
export interface WorkspaceHints {
  /** Paths of the dependencies that only its development needs. They give way where they would close a cycle of tasks. */
  devDependencies?: readonly string[];
  /** Of the root: paths of the projects that affect every other, without giving their tasks an order. */
  sharedDependencies?: readonly string[];
  /** Names of its tasks that only prepare for, and finish after, the tasks of that name below it. */
  wrapperTasks?: Set<string>;
  /** By a task's name: gives any warning that is due when that name is typed in this project's folder, or above it. */
  caveats?: Map<string, (typed: Typed) => string | undefined>;
}

/** A command line: its words, and what followed `--`. */
export interface Typed {
  words: readonly string[];
  args: readonly string[];
}
