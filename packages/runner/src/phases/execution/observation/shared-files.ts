// Some tools regenerate one ignored folder in every command, as SvelteKit does with .svelte-kit. Such files are nobody's.
import { relativePath } from "../../../support/paths.ts";
import type { TaskRun } from "../strategy.ts";
import { isToolState } from "./scratch-paths.ts";

/** Two tasks that write here build different things, and must not be skipped for each other. */
const BUILD_OUTPUT = /^(?:dist|build|lib|out|esm?|cjs|types|\.next|\.output|\.(?:nuxt\/dist|svelte-kit\/output))\//;

/** Of the files that a run wrote, those that another observed task of its project writes too. That task gives them up. */
export function findSharedFiles(
  task: TaskRun,
  written: readonly string[],
  wasRead: (file: string) => boolean,
): Set<string> {
  const { state, earlier, context } = task;
  const { owners, history, git } = context;
  const mayBeShared = (file: string): boolean => {
    const name = relativePath(state.project.dir, file);
    return !name.startsWith("../") && !BUILD_OUTPUT.test(name) && (/^\.[^/]+\//.test(name) || wasRead(file));
  };
  const shared = new Set(earlier?.observation?.sharedFiles?.filter((file) => context.files.statsOf(file)));
  const candidates = written.filter((file) => !shared.has(file) && !isToolState(file) && mayBeShared(file));
  if (candidates.length === 0) return shared;

  for (const record of history.loadAll(state.project.ownerId)) {
    const { observation, outputFiles } = record;
    if (record.task === state.id || !observation) continue;
    for (const file of candidates) if (observation.sharedFiles?.includes(file)) shared.add(file);
    const givenUp = git.ignored(candidates.filter((file) => outputFiles.has(file) && !record.rewritten.includes(file)));
    if (givenUp.size === 0) continue;
    for (const file of givenUp) shared.add(file);
    owners.release(givenUp);
    history.save(
      { project: state.project.ownerId, task: record.task },
      {
        ...record,
        outputFiles: new Map([...outputFiles].filter(([file]) => !givenUp.has(file))),
        observation: {
          ...observation,
          toolState: observation.toolState.filter((file) => !givenUp.has(file)),
          sharedFiles: [...(observation.sharedFiles ?? []), ...givenUp],
        },
      },
    );
  }
  return shared;
}
