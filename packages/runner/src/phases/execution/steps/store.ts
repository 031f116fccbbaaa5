import type { TaskRecord } from "../../../storage/history/record.ts";
import { displayPath } from "../../../support/paths.ts";
import { abridge } from "../../../support/text.ts";
import type { TaskCache } from "../caching/task-cache.ts";
import type { Collected, TaskRun, Work } from "../strategy.ts";

/** Puts a result into the cache, if it is all that a clean run would leave. Otherwise it returns the reason why not. */
export function store(
  task: TaskRun,
  cache: TaskCache,
  work: Work,
  { unwritten }: Collected,
  record: TaskRecord,
): string | undefined {
  const { state, context } = task;
  const { logger } = state.project;
  const unowned = unwritten
    .filter(({ path, stats }) => !stats.isDirectory() && !context.owners.isAnothers(state.id, path))
    .map(({ path }) => displayPath(context.rootDir, path));
  const obstacle =
    unowned.length > 0
      ? `its outputs hold files that no task accounts for: ${abridge(unowned)}`
      : cache.store(record, new Set(task.strategy.sourcesAmong(task, record)), work);
  if (obstacle) logger.info("Not stored in the build cache, because %s.", obstacle);
  else if (record.holdsSecret && cache.pushes && state.flags.cacheable)
    logger.info("Not pushed to the remote cache, because it may hold a secret.");
  return obstacle;
}
